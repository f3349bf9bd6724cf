import { createNoise3D, type NoiseFunction3D } from 'simplex-noise';
import { Random } from './random.ts';

/** Smooth random fields on the unit sphere, roughly from -1 to 1. */
export class Texture {
  private readonly noise: NoiseFunction3D;

  constructor(...keys: readonly number[]) {
    const random = new Random(...keys);
    this.noise = createNoise3D(() => random.uniform());
  }

  /** `frequency` is features per Earth radius. Each octave has finer features, weaker by `persistence`. */
  at(x: number, y: number, z: number, frequency: number, octaves = 1, persistence = 0.55): number {
    let sum = 0;
    let amplitude = 1;
    let scale = frequency;
    for (let octave = 0; octave < octaves; octave++) {
      sum += amplitude * this.noise(x * scale + octave * 17, y * scale, z * scale);
      amplitude *= persistence;
      scale *= 2.13;
    }
    return sum;
  }
}

/** Rises smoothly from 0 at `from` to 1 at `to`. */
export function ramp(value: number, from: number, to: number): number {
  const t = Math.max(0, Math.min(1, (value - from) / (to - from)));
  return t * t * (3 - 2 * t);
}

/** 1 at the centre, and 1/e at one width from it. */
export function bell(offset: number, width: number): number {
  const t = offset / width;
  return Math.exp(-t * t);
}

export function mix(from: number, to: number, fraction: number): number {
  return from + fraction * (to - from);
}
