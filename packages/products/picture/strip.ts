import { writePng } from '../../formats/index.ts';
import { distanceKm, locate, type ScanGeometry } from '../../geo/index.ts';
import type { Channel } from '../sensor.ts';
import { type Swath, TooLargeError } from '../swath.ts';
import { colourBar, legendHeight } from './colour-bar.ts';
import { Overlay } from './overlay.ts';
import { paletteOf } from './palettes.ts';
import { levelsOf, type Style } from './style.ts';

export interface StripOptions extends Style {
  /** Pixels to a sample, each way. By default 1, or enough for lines and lettering to be legible. */
  readonly scale?: number;
  /** Spaces the columns evenly on the ground, as far apart as the rows. */
  readonly stretch?: boolean;
  readonly mostPixels: number;
}

const LEGIBLE_WIDTH = 460;

/** The lines of sight at places between a scan's samples. */
function resample({ samples, looks, offsetsMs, durationMs }: ScanGeometry, places: readonly number[]): ScanGeometry {
  const pick = (values: Float64Array, stride: number): Float64Array =>
    Float64Array.from({ length: places.length * stride }, (_, index) => {
      const place = places[Math.floor(index / stride)];
      const left = Math.max(0, Math.min(samples - 2, Math.floor(place)));
      const at = left * stride + (index % stride);
      return values[at] + (place - left) * ((values[at + stride] ?? values[at]) - values[at]);
    });
  return { samples: places.length, looks: pick(looks, 3), offsetsMs: pick(offsetsMs, 1), durationMs };
}

/** Where each sample of the middle scan lies across the swath, in spacings of the scans. Undefined if it is not located. */
function groundPlaces({ scans, geometry, scanMs }: Swath): number[] | undefined {
  const { poses } = scans[scans.length >> 1];
  const { latitude, longitude } = locate(geometry, poses);
  // The poses are moved on by one scan at the rate that they change within it.
  const later = locate(
    geometry,
    poses.map((value, at) => value + (scanMs / geometry.durationMs) * (poses[(at % 12) + 12] - poses[at % 12])),
  );
  const middle = geometry.samples >> 1;
  const rowKm = distanceKm(latitude[middle], longitude[middle], later.latitude[middle], later.longitude[middle]);
  const places = [0];
  for (let at = 1; at < geometry.samples; at++) {
    places.push(
      places[at - 1] + (distanceKm(latitude[at - 1], longitude[at - 1], latitude[at], longitude[at]) / rowKm || 0),
    );
  }
  return places[places.length - 1] >= 1 ? places : undefined;
}

/** For each column of the picture, its place among the samples. */
function columnsOf(samples: number, ground: readonly number[] | undefined, scale: number): number[] {
  if (!ground) return Array.from({ length: samples * scale }, (_, x) => (x + 0.5) / scale - 0.5);
  let sample = 0;
  return Array.from({ length: Math.floor(ground[samples - 1] * scale) }, (_, x) => {
    while (ground[sample + 1] < (x + 0.5) / scale) sample++;
    return sample + ((x + 0.5) / scale - ground[sample]) / (ground[sample + 1] - ground[sample]);
  });
}

/** The poses of a scan moved part of the way to those of another. */
function between(poses: Float64Array, other: Float64Array, fraction: number): Float64Array {
  return poses.map((value, index) => value + fraction * (other[index] - value));
}

/** Whether the middle of the swath is heading north. Unlocated swaths count as southbound. */
function isNorthbound({ scans }: Swath): boolean {
  const forwardZ = 5;
  return scans[scans.length >> 1].poses[forwardZ] > 0;
}

/** One channel as scanned, a row to a scan, turned so that north is up and never mirrored. */
export async function stripPng(swath: Swath, channel: Channel, options: StripOptions): Promise<Iterable<Uint8Array>> {
  const { scans, geometry } = swath;
  const overlaid = options.coastlines || options.graticule;
  const ground = options.stretch ? groundPlaces(swath) : undefined;
  const plainWidth = ground?.at(-1) ?? geometry.samples;
  const scale = options.scale ?? (overlaid || options.legend ? Math.ceil(LEGIBLE_WIDTH / plainWidth) : 1);
  const columns = columnsOf(geometry.samples, ground, scale);
  const [width, height, levelOf] = [columns.length, scans.length * scale, levelsOf(options)];
  if (width * height > options.mostPixels) {
    throw new TooLargeError(
      `A picture is limited to ${options.mostPixels} pixels, and this one would be ${width} x ${height}. ` +
        'Ask for a shorter time, a larger stride or a smaller scale.',
    );
  }
  const levels: Uint8Array[] = [];
  for await (const values of swath.values(channel)) {
    const block = new Uint8Array(values.length);
    for (let at = 0; at < block.length; at++) block[at] = levelOf(values[at]);
    for (let at = 0; at < block.length; at += geometry.samples) levels.push(block.subarray(at, at + geometry.samples));
  }
  const upward = isNorthbound(swath);
  const scansRightward = geometry.looks[1] < geometry.looks[geometry.looks.length - 2];
  const fine = resample(geometry, columns);
  const adjoins = (a: number, b: number): boolean => Math.abs(scans[a].timeMs - scans[b]?.timeMs) < 1.5 * swath.scanMs;

  function* rows(): Iterable<Uint8Array> {
    const overlay = new Overlay(width, options);
    for (let y = 0; y < height; y++) {
      const line = upward ? height - 1 - y : y;
      const scan = Math.floor(line / scale);
      const row = new Uint8Array(width);
      for (let x = 0; x < width; x++) row[x] = levels[scan][Math.round(columns[x])];
      if (overlaid) {
        if (y % scale === 0 && !adjoins(scan, upward ? scan + 1 : scan - 1)) overlay.interrupt();
        const along = (line + 0.5) / scale - 0.5 - scan;
        const neighbour = scan + Math.sign(along);
        const { poses } = scans[scan];
        const moved = adjoins(scan, neighbour) ? between(poses, scans[neighbour].poses, Math.abs(along)) : poses;
        overlay.draw(row, locate(fine, moved));
      }
      yield scansRightward === upward ? row : row.reverse();
    }
    yield* colourBar(width, options, channel.units);
  }
  const fullHeight = height + legendHeight(options);
  return writePng({ width, height: fullHeight, palette: paletteOf(options.palette), rows: rows() });
}
