import { GROUND_LENGTH, type Grid, Projector, sunDirection, traceScan } from '../../geo/index.ts';
import { type Granule, unpackRow } from '../granule.ts';
import type { Sensor } from '../sensor.ts';

/** Which scans a map is made of. */
export interface Selection {
  readonly fromMs: number;
  readonly toMs: number;
  /** By whether the sun is up at each sample. */
  readonly light?: 'day' | 'night';
}

/** One scan on a grid. Its arrays are used again for the scan after next. */
export class MappedScan {
  timeMs = Number.NaN;
  readonly ground: Float64Array;
  readonly columns: Float32Array;
  readonly rows: Float32Array;
  /** NaN where there is no value, or the light is wrong. */
  readonly values: Float32Array;

  constructor(samples: number) {
    this.ground = new Float64Array(GROUND_LENGTH * samples);
    [this.columns, this.rows, this.values] = [0, 1, 2].map(() => new Float32Array(samples));
  }
}

/** Returns a function to give granules to, in time order. It passes on each scan, with the one before if they adjoin. */
export function scanMapper(
  sensor: Sensor,
  channel: string,
  grid: Grid,
  { fromMs, toMs, light }: Selection,
  take: (scan: MappedScan, previous: MappedScan | undefined) => void,
): (granule: Granule) => void {
  const { geometry } = sensor;
  const projector = new Projector(grid);
  let [scan, previous] = [new MappedScan(geometry.samples), new MappedScan(geometry.samples)];
  return ({ timesMs, poses, channels }) => {
    const packed = channels.find(({ name }) => name === channel);
    for (const [index, timeMs] of timesMs.entries()) {
      if (!packed || !poses || timeMs < fromMs || timeMs > toMs) continue;
      const { ground, values } = scan;
      scan.timeMs = timeMs;
      traceScan(geometry, poses, index, ground);
      projector.project(ground, scan.columns, scan.rows);
      unpackRow(packed, index * geometry.samples, values);
      if (light) {
        const [x, y, z] = sunDirection(timeMs).map((component) => (light === 'day' ? component : -component));
        for (let sample = 0, at = 0; sample < values.length; sample++, at += GROUND_LENGTH) {
          if (ground[at] * x + ground[at + 1] * y + ground[at + 2] * z < 0) values[sample] = Number.NaN;
        }
      }
      take(scan, timeMs - previous.timeMs < 1.5 * sensor.scanMs ? previous : undefined);
      [scan, previous] = [previous, scan];
    }
  };
}
