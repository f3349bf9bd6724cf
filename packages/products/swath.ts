import {
  type Angles,
  anglesOf,
  type Locations,
  locate,
  SCAN_POSES_LENGTH,
  type ScanGeometry,
  selectSamples,
} from '../geo/index.ts';
import type { AngleChannel } from './fields.ts';
import { type Granule, type Provenance, unpackSample } from './granule.ts';
import type { Channel, Sensor } from './sensor.ts';

/** Reads the swath's granules in time order, with only the named channels. It is called once for each pass. */
export type GranuleSource = (channels: readonly string[]) => AsyncIterable<Granule>;

export interface SwathRequest {
  readonly spacecraft: { readonly id: string; readonly title: string };
  readonly sensor: Sensor;
  /** Inclusive bounds on the scans' start times. */
  readonly fromMs: number;
  readonly toMs: number;
  /** Keep every nth scan and every nth sample. */
  readonly stride: number;
}

export interface SwathScan {
  readonly timeMs: number;
  readonly flags: readonly string[];
  readonly poses: Float64Array;
}

/** A request for more than a stated limit allows. The message names the limit. */
export class TooLargeError extends Error {}

const UNLOCATED = new Float64Array(SCAN_POSES_LENGTH).fill(Number.NaN);

/**
 * Granules joined in time order. Only the list of scans is held in memory; values are read afresh for each pass
 * over them. They are matched to scans by time, so a granule replaced between passes cannot shift a row.
 */
export class Swath {
  readonly spacecraft: SwathRequest['spacecraft'];
  readonly sensor: Sensor;
  /** The samples kept from each scan, by number, and their geometry. */
  readonly samples: readonly number[];
  readonly geometry: ScanGeometry;
  readonly scanMs: number;
  readonly scans: SwathScan[] = [];
  readonly provenance: Provenance[] = [];
  private readonly source: GranuleSource;

  private constructor({ spacecraft, sensor, stride }: SwathRequest, source: GranuleSource) {
    this.spacecraft = spacecraft;
    this.sensor = sensor;
    this.source = source;
    this.scanMs = stride * sensor.scanMs;
    this.samples = Array.from({ length: Math.ceil(sensor.geometry.samples / stride) }, (_, index) => index * stride);
    this.geometry = selectSamples(sensor.geometry, this.samples);
  }

  static async open(request: SwathRequest, source: GranuleSource): Promise<Swath> {
    const swath = new Swath(request, source);
    const provenance = new Map<string, Provenance>();
    let previousMs = Number.NEGATIVE_INFINITY;
    let count = 0;
    for await (const granule of source([])) {
      for (const [scan, timeMs] of granule.timesMs.entries()) {
        if (timeMs <= previousMs || timeMs < request.fromMs || timeMs > request.toMs) continue;
        previousMs = timeMs;
        if (count++ % request.stride !== 0) continue;
        const poses = granule.poses?.subarray(scan * SCAN_POSES_LENGTH, (scan + 1) * SCAN_POSES_LENGTH) ?? UNLOCATED;
        swath.scans.push({ timeMs, flags: granule.flags[scan], poses });
        provenance.set(JSON.stringify(granule.provenance), granule.provenance);
      }
    }
    swath.provenance.push(...provenance.values());
    return swath;
  }

  /** What the instrument has to say about this swath's flags. */
  notes(): string[] {
    const notes = Object.entries(this.sensor.notes ?? {});
    return notes.filter(([flag]) => this.scans.some(({ flags }) => flags.includes(flag))).map(([, note]) => note);
  }

  locate({ poses }: SwathScan): Locations {
    return locate(this.geometry, poses);
  }

  /** Each scan in turn, with a row of values for each of the channels. */
  async *rows(channels: readonly (Channel | AngleChannel)[]): AsyncIterable<[SwathScan, Float32Array[]]> {
    const stored = channels.filter((channel) => !('angle' in channel)).map(({ name }) => name);
    let next = 0;
    if (stored.length > 0) {
      for await (const granule of this.source(stored)) {
        const lastMs = granule.timesMs[granule.timesMs.length - 1];
        while (next < this.scans.length && this.scans[next].timeMs <= lastMs) {
          yield this.row(this.scans[next++], channels, granule);
        }
      }
    }
    while (next < this.scans.length) yield this.row(this.scans[next++], channels);
  }

  private row(
    scan: SwathScan,
    channels: readonly (Channel | AngleChannel)[],
    granule?: Granule,
  ): [SwathScan, Float32Array[]] {
    const first = (granule?.timesMs.indexOf(scan.timeMs) ?? -1) * this.sensor.geometry.samples;
    let angles: Angles | undefined;
    const values = channels.map((channel) => {
      if ('angle' in channel) {
        angles ??= anglesOf(this.geometry, scan.poses, [scan.timeMs], this.locate(scan));
        return angles[channel.angle];
      }
      const packed = granule?.channels.find(({ name }) => name === channel.name);
      const row = new Float32Array(this.samples.length);
      if (!packed || first < 0) return row.fill(Number.NaN);
      for (let index = 0; index < row.length; index++) row[index] = unpackSample(packed, first + this.samples[index]);
      return row;
    });
    return [scan, values];
  }
}
