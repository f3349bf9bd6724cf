import type { ElementSet } from '../../geo/index.ts';

/**
 * Nominal: 1,448 x 1,454 km, 101.8°, and northbound over the equator at 20:50 local time. The epoch is such a crossing
 * at Greenwich, and its number is counted from the launch. Where NOAA 2 really was in its orbit is not known from this.
 */
export const NOMINAL_ORBIT: ElementSet = {
  catalogNumber: 6235,
  epochMs: Date.parse('1973-02-03T20:50:00Z'),
  revolutionsPerDay: 12.533,
  eccentricity: 0.0004,
  inclinationDeg: 101.8,
  ascendingNodeDeg: 86.4,
  argumentOfPerigeeDeg: 0,
  meanAnomalyDeg: 0,
  bstar: 0,
  revolution: 1392,
};
