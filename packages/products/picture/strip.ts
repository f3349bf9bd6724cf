import { writePng } from '../../formats/index.ts';
import { locate, type ScanGeometry } from '../../geo/index.ts';
import type { Channel } from '../sensor.ts';
import { type Swath, TooLargeError } from '../swath.ts';
import { COLOUR_BAR_HEIGHT, colourBar } from './colour-bar.ts';
import { Overlay, type OverlayOptions } from './overlay.ts';
import { levelOf, type PaletteName, paletteOf } from './palettes.ts';

export interface StripOptions extends OverlayOptions {
  readonly min: number;
  readonly max: number;
  readonly palette: PaletteName;
  readonly colourBar: boolean;
  /** Pixels to a sample, each way. By default 1, or enough for lines and lettering to be legible. */
  readonly scale?: number;
  readonly mostPixels: number;
}

const LEGIBLE_WIDTH = 460;

/** The lines of sight through the centres of an enlarged picture's pixels. */
function subdivide({ samples, looks, offsetsMs, durationMs }: ScanGeometry, scale: number): ScanGeometry {
  const stretch = (values: Float64Array, stride: number): Float64Array =>
    Float64Array.from({ length: values.length * scale }, (_, index) => {
      const position = (Math.floor(index / stride) + 0.5) / scale - 0.5;
      const left = Math.max(0, Math.min(samples - 2, Math.floor(position)));
      const at = left * stride + (index % stride);
      return values[at] + (position - left) * ((values[at + stride] ?? values[at]) - values[at]);
    });
  return { samples: samples * scale, looks: stretch(looks, 3), offsetsMs: stretch(offsetsMs, 1), durationMs };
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
  const scale = options.scale ?? (overlaid || options.colourBar ? Math.ceil(LEGIBLE_WIDTH / geometry.samples) : 1);
  const [width, height] = [geometry.samples * scale, scans.length * scale];
  if (width * height > options.mostPixels) {
    throw new TooLargeError(
      `A picture is limited to ${options.mostPixels} pixels, and this one would be ${width} x ${height}. ` +
        'Ask for a shorter time, a larger stride or a smaller scale.',
    );
  }
  const levels: Uint8Array[] = [];
  for await (const values of swath.values(channel)) {
    const block = new Uint8Array(values.length);
    for (let at = 0; at < block.length; at++) block[at] = levelOf(values[at], options.min, options.max);
    for (let at = 0; at < block.length; at += geometry.samples) levels.push(block.subarray(at, at + geometry.samples));
  }
  const upward = isNorthbound(swath);
  const scansRightward = geometry.looks[1] < geometry.looks[geometry.looks.length - 2];
  const fine = subdivide(geometry, scale);
  const adjoins = (a: number, b: number): boolean => Math.abs(scans[a].timeMs - scans[b]?.timeMs) < 1.5 * swath.scanMs;

  function* rows(): Iterable<Uint8Array> {
    const overlay = new Overlay(width, options);
    for (let y = 0; y < height; y++) {
      const line = upward ? height - 1 - y : y;
      const scan = Math.floor(line / scale);
      const row = new Uint8Array(width);
      for (let x = 0; x < width; x++) row[x] = levels[scan][Math.floor(x / scale)];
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
    if (options.colourBar) yield* colourBar(width, options.min, options.max, channel.units);
  }
  const fullHeight = height + (options.colourBar ? COLOUR_BAR_HEIGHT : 0);
  return writePng({ width, height: fullHeight, palette: paletteOf(options.palette), rows: rows() });
}
