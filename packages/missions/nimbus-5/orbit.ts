import type { ElementSet } from '../../geo/index.ts';

/**
 * A real element set of 2 February 1973. Nimbus 5's sets have unreliable revolution numbers, and this one says 720.
 * The mission's own tapes call the orbit that begins at its epoch 710.
 */
export const NOMINAL_ORBIT: ElementSet = {
  catalogNumber: 6305,
  epochMs: Date.parse('1973-02-02T04:37:31.104Z'),
  revolutionsPerDay: 13.43006486,
  eccentricity: 0.000937,
  inclinationDeg: 99.9476,
  ascendingNodeDeg: 304.7446,
  argumentOfPerigeeDeg: 111.8789,
  meanAnomalyDeg: 248.3291,
  bstar: 0,
  revolution: 710,
};
