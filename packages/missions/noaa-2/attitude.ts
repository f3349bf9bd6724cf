import { type Attitude, DAY_MS } from '../../geo/index.ts';
import { median } from '../../radiometry/index.ts';
import type { Line } from './lines.ts';
import { NOMINAL_ORBIT } from './orbit.ts';

const RADIANS_PER_MS = (2 * Math.PI * NOMINAL_ORBIT.revolutionsPerDay) / DAY_MS;
/** Flutter and noise scatter a line's roll by about 0.05°. */
const WILD_DEG = 0.6;
const LEAST_LINES = 5;
/** Over less of the orbit than this, in radians rms, the drift of roll says nothing of yaw. */
const LEAST_ARC = 0.03;

/**
 * The attitude around a time, from the horizons of the lines near it (NESS 52, section 4). The spin axis is fixed in
 * space, so a yaw becomes a roll a quarter of an orbit on: roll = r cos θ - y sin θ, for r and y at θ = 0.
 */
export function attitudeNear(lines: readonly Line[], aroundMs: number): ((timeMs: number) => Attitude) | undefined {
  const usual = median(lines.map(({ rollDeg }) => rollDeg));
  const sound = lines.filter(({ rollDeg }) => Math.abs(rollDeg - usual) < WILD_DEG);
  if (sound.length < LEAST_LINES) return undefined;
  const angleOf = (timeMs: number): number => (timeMs - aroundMs) * RADIANS_PER_MS;
  let [cc, cs, ss, rc, rs] = [0, 0, 0, 0, 0];
  for (const { timeMs, rollDeg } of sound) {
    const [cos, sin] = [Math.cos(angleOf(timeMs)), -Math.sin(angleOf(timeMs))];
    [cc, cs, ss, rc, rs] = [cc + cos * cos, cs + cos * sin, ss + sin * sin, rc + rollDeg * cos, rs + rollDeg * sin];
  }
  const determinant = cc * ss - cs * cs;
  const yaw = determinant > (LEAST_ARC * sound.length) ** 2 ? (rs * cc - rc * cs) / determinant : 0;
  const roll = (rc - yaw * cs) / cc;
  return (timeMs) => {
    const [cos, sin] = [Math.cos(angleOf(timeMs)), Math.sin(angleOf(timeMs))];
    return { pitchDeg: 0, rollDeg: roll * cos - yaw * sin, yawDeg: yaw * cos + roll * sin };
  };
}
