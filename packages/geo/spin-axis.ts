import { inverse, Matrix } from 'ml-matrix';
import { gstime } from 'satellite.js';
import { julianDay } from './time.ts';
import { DEGREES_PER_RADIAN, dot, unit, type Vector } from './vector.ts';

export interface SpinAxis {
  /** In the equator and equinox of the date, as SGP4 has them. */
  readonly rightAscensionDeg: number;
  readonly declinationDeg: number;
  /** The scatter of the scans' roll about the fit. */
  readonly residualDeg: number;
}

/** Each scan's own yaw counts for this much beside its roll. It settles only what a short arc of roll leaves open. */
const YAW_WEIGHT = 1e-3;

/**
 * The fixed direction that best explains the roll of some scans, by least squares (NESS 52, section 4). It is the one
 * on the left of the track, as the orbit's own pole is.
 */
export function fitSpinAxis(scans: readonly { readonly timeMs: number; readonly poses: Float64Array }[]): SpinAxis {
  const seen = scans.map(({ timeMs, poses: [px, py, pz, , , , rx, ry, rz] }) => {
    const angle = gstime(julianDay(timeMs));
    const inertial = ([x, y, z]: Vector): Vector => [
      x * Math.cos(angle) - y * Math.sin(angle),
      x * Math.sin(angle) + y * Math.cos(angle),
      z,
    ];
    return { left: inertial([-rx, -ry, -rz]), outward: inertial(unit([px, py, pz])) };
  });
  const [normal, sums] = [Matrix.eye(3).mul(YAW_WEIGHT * seen.length), Matrix.zeros(3, 1)];
  const mean = unit(
    seen.reduce<Vector>((sum, { left }) => [sum[0] + left[0], sum[1] + left[1], sum[2] + left[2]], [0, 0, 0]),
  );
  for (const { outward, left } of seen) {
    // What is solved for is the small step from the mean axis.
    normal.add(Matrix.columnVector([...outward]).mmul(Matrix.rowVector([...outward])));
    sums.add(Matrix.columnVector([...outward]).mul(dot(left, outward) - dot(mean, outward)));
  }
  const [x, y, z] = inverse(normal).mmul(sums).to1DArray();
  const axis = unit([mean[0] + x, mean[1] + y, mean[2] + z]);
  const squares = seen.reduce((sum, { outward, left }) => sum + (dot(axis, outward) - dot(left, outward)) ** 2, 0);
  return {
    rightAscensionDeg: (Math.atan2(axis[1], axis[0]) * DEGREES_PER_RADIAN + 360) % 360,
    declinationDeg: Math.asin(axis[2]) * DEGREES_PER_RADIAN,
    residualDeg: Math.sqrt(squares / seen.length) * DEGREES_PER_RADIAN,
  };
}
