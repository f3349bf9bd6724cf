import { DAY_MS, type ElementSet, JULIAN_YEAR_MS } from '../../../geo/index.ts';

/** NOAA-18 on 30 January 2012: a real element set. */
const REAL: ElementSet & { revolution: number } = {
  catalogNumber: 28654,
  epochMs: Date.parse('2012-01-30T06:48:55.429Z'),
  revolutionsPerDay: 14.11599954,
  eccentricity: 0.001412,
  inclinationDeg: 99.0287,
  ascendingNodeDeg: 347.3515,
  argumentOfPerigeeDeg: 183.0138,
  meanAnomalyDeg: 177.0959,
  bstar: 0.00032517,
  revolution: 34496,
};

/** Northbound over Egypt, towards Europe, in the early afternoon of orbit 34499. */
export const NOAA_START_MS = Date.parse('2012-01-30T12:02:40Z');

/** The real set moved by whole days, so that on any date the spacecraft flies the same track at the same hours. */
export function noaa18Elements(startMs: number): ElementSet {
  const days = Math.round((startMs - REAL.epochMs) / DAY_MS);
  const turnDeg = (360 * days * DAY_MS) / JULIAN_YEAR_MS;
  return {
    ...REAL,
    epochMs: REAL.epochMs + days * DAY_MS,
    ascendingNodeDeg: (((REAL.ascendingNodeDeg + turnDeg) % 360) + 360) % 360,
    revolution: Math.max(0, REAL.revolution + Math.round(days * REAL.revolutionsPerDay)),
  };
}

/** How both HRPT and TIP name it. */
export const NOAA_18_NUMBER = 13;
