import { BEAM_CENTRES_DEG, BEAM_EFFICIENCY, BEAM_WIDTHS_DEG } from './tables.ts';

// The Guide gave the measured gain only as figures (4-14 to 4-17). This model is nominal: a Gaussian main beam of
// Table 4-1's width, and side lobes that hold the rest of Table 4-5's efficiency and fall off as the inverse square.

/** The side lobes are 3 dB down at this many beam widths. Their peak is then near -20 dB. */
const SIDE_LOBE_WIDTHS = 4;
/** The pattern is followed to just inside the horizon, which is at 58.4°. */
const REACH_DEG = 57;
const WIDEST_SCAN_DEG = 50;

/** Directions across the track, `stepDeg` apart. */
export function patternAnglesDeg(stepDeg: number): number[] {
  return Array.from({ length: Math.round((2 * REACH_DEG) / stepDeg) + 1 }, (_, index) => index * stepDeg - REACH_DEG);
}

function normalised(weights: readonly number[]): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

/** The gain g' of equation 9 for one beam (from 0), as weights for evenly spaced directions. They add up to 1. */
export function gainPattern(beam: number, anglesDeg: readonly number[]): number[] {
  const widths = anglesDeg.map((angleDeg) => (angleDeg - BEAM_CENTRES_DEG[beam]) / BEAM_WIDTHS_DEG[beam]);
  const main = normalised(widths.map((offset) => 0.5 ** ((2 * offset) ** 2)));
  const side = normalised(widths.map((offset) => 1 / (1 + (offset / SIDE_LOBE_WIDTHS) ** 2)));
  const outward = (BEAM_CENTRES_DEG[beam] / WIDEST_SCAN_DEG) ** 2;
  const efficiency = BEAM_EFFICIENCY.nadir + outward * (BEAM_EFFICIENCY.edge - BEAM_EFFICIENCY.nadir);
  return main.map((weight, index) => efficiency * weight + (1 - efficiency) * side[index]);
}
