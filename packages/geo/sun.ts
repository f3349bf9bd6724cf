import { gstime, sunPos } from 'satellite.js';
import { julianDay } from './time.ts';
import type { Vector } from './vector.ts';

/** The unit vector to the sun in earth-fixed axes, good to about 0.01°. */
export function sunDirection(timeMs: number): Vector {
  const day = julianDay(timeMs);
  const { rtasc, decl } = sunPos(day);
  const longitude = rtasc - gstime(day);
  return [Math.cos(decl) * Math.cos(longitude), Math.cos(decl) * Math.sin(longitude), Math.sin(decl)];
}
