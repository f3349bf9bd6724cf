import { GROUND_LENGTH, type Grid, Projector } from '../../geo/index.ts';
import type { MappedScan } from './scans.ts';

export const COMPOSITES = ['latest', 'nadir', 'mean', 'warmest', 'darkest'] as const;
export type Composite = (typeof COMPOSITES)[number];

const [LATEST, NADIR, MEAN, WARMEST] = COMPOSITES.keys();
/** A pixel that one of this many latest scans fell in needs no filling. */
const RECENT_SCANS = 3;

/**
 * Puts scans on a grid. Every sample goes to the pixel that it falls in. Then any pixel left empty between four
 * neighbouring samples takes the nearest of them, so there are no holes however coarse the samples are.
 */
export class Gridder {
  readonly values: Float32Array;
  /** How many samples each pixel was made from. */
  readonly population: Float32Array;
  private readonly width: number;
  private readonly height: number;
  private readonly period: number;
  private readonly composite: number;
  private readonly lastScan: Int32Array;
  /** For `nadir`: the cosine of the zenith angle from which each pixel was seen, in 16 bits. */
  private readonly heights: Uint16Array;
  private readonly xs = new Float64Array(4);
  private readonly ys = new Float64Array(4);
  private scan = RECENT_SCANS;

  constructor(grid: Grid, composite: Composite) {
    this.width = grid.width;
    this.height = grid.height;
    this.period = new Projector(grid).period;
    this.composite = COMPOSITES.indexOf(composite);
    const pixels = grid.width * grid.height;
    this.values = new Float32Array(pixels).fill(Number.NaN);
    this.population = new Float32Array(pixels);
    this.lastScan = new Int32Array(pixels);
    this.heights = new Uint16Array(composite === 'nadir' ? pixels : 0);
  }

  add(scan: MappedScan, previous: MappedScan | undefined): void {
    const { columns, rows, values, ground } = scan;
    const { width, height } = this;
    this.scan += previous ? 1 : RECENT_SCANS;
    for (let sample = 0; sample < values.length; sample++) {
      const column = columns[sample];
      const row = rows[sample];
      if (column >= 0 && column < width && row >= 0 && row < height) {
        this.put((row | 0) * width + (column | 0), values[sample], ground[GROUND_LENGTH * sample + 3]);
      }
    }
    if (previous) this.fillBetween(previous, scan);
  }

  private put(pixel: number, value: number, height: number): void {
    if (Number.isNaN(value)) return;
    const { values, composite } = this;
    const count = ++this.population[pixel];
    this.lastScan[pixel] = this.scan;
    if (composite === NADIR) {
      if (0xffff * height < this.heights[pixel]) return;
      this.heights[pixel] = 0xffff * height;
    }
    if (count === 1 || composite === LATEST || composite === NADIR) values[pixel] = value;
    else if (composite === MEAN) values[pixel] += (value - values[pixel]) / count;
    else if (composite === WARMEST ? value > values[pixel] : value < values[pixel]) values[pixel] = value;
  }

  private fillBetween(above: MappedScan, below: MappedScan): void {
    const { width, height, lastScan } = this;
    const { columns: ax, rows: ay } = above;
    const { columns: bx, rows: by } = below;
    const stale = this.scan - RECENT_SCANS;
    const halfTurn = this.period / 2;
    for (let sample = 1; sample < ax.length; sample++) {
      const y0 = ay[sample - 1];
      const y1 = ay[sample];
      const y2 = by[sample];
      const y3 = by[sample - 1];
      const x0 = ax[sample - 1];
      const x1 = ax[sample];
      const x2 = bx[sample];
      const x3 = bx[sample - 1];
      if (Number.isNaN(y0 + y1 + y2 + y3)) continue;
      const left = lesser(lesser(x0, x1), lesser(x2, x3));
      const right = greater(greater(x0, x1), greater(x2, x3));
      // The pixel centres within the cell's bounds. Most cells have none, or one that a sample has just filled.
      const top = greater(0, Math.ceil(lesser(lesser(y0, y1), lesser(y2, y3)) - 0.5));
      const bottom = lesser(height - 1, Math.floor(greater(greater(y0, y1), greater(y2, y3)) - 0.5));
      if (right - left < halfTurn) {
        if (top > bottom) continue;
        const first = greater(0, Math.ceil(left - 0.5));
        const last = lesser(width - 1, Math.floor(right - 0.5));
        if (first > last || (first === last && top === bottom && lastScan[top * width + first] > stale)) continue;
      }
      this.fillCell(above, below, sample, top, bottom);
    }
  }

  private fillCell(above: MappedScan, below: MappedScan, sample: number, top: number, bottom: number): void {
    const { xs, ys, width, period } = this;
    for (let corner = 0; corner < 4; corner++) {
      const scan = corner < 2 ? above : below;
      const at = corner === 1 || corner === 2 ? sample : sample - 1;
      const step = corner > 0 ? scan.columns[at] - xs[corner - 1] : 0;
      // Each side goes the short way round, across the dateline if need be.
      xs[corner] = Math.abs(step) > period / 2 ? scan.columns[at] - Math.sign(step) * period : scan.columns[at];
      ys[corner] = scan.rows[at];
    }
    // Sides that do not then meet go round a pole, and the cell is all of the map beyond them.
    const capped = Math.abs(xs[3] - xs[0]) > period / 2;
    const north = above.ground[GROUND_LENGTH * sample + 2] > 0;
    const first = capped ? 0 : Math.max(-period, Math.ceil(Math.min(xs[0], xs[1], xs[2], xs[3]) - 0.5));
    const last = capped ? width - 1 : Math.floor(Math.max(xs[0], xs[1], xs[2], xs[3]) - 0.5);
    const turn = Number.isFinite(period) ? Math.round(period) : 0;
    for (let row = capped && north ? 0 : top; row <= (capped && !north ? this.height - 1 : bottom); row++) {
      for (let x = turn ? first : Math.max(0, first); x <= (turn ? last : Math.min(width - 1, last)); x++) {
        const column = x < 0 ? x + turn : x >= width ? x - turn : x;
        if (column < 0 || column >= width || this.lastScan[row * width + column] > this.scan - RECENT_SCANS) continue;
        if (!capped && !this.encloses(x + 0.5, row + 0.5)) continue;
        const corner = this.nearestCorner(x + 0.5, row + 0.5);
        const scan = corner < 2 ? above : below;
        const at = corner === 1 || corner === 2 ? sample : sample - 1;
        this.put(row * width + column, scan.values[at], scan.ground[GROUND_LENGTH * at + 3]);
      }
    }
  }

  private encloses(x: number, y: number): boolean {
    const { xs, ys } = this;
    let inside = false;
    for (let from = 3, to = 0; to < 4; from = to++) {
      if (ys[from] > y !== ys[to] > y && x < xs[from] + ((y - ys[from]) * (xs[to] - xs[from])) / (ys[to] - ys[from]))
        inside = !inside;
    }
    return inside;
  }

  private nearestCorner(x: number, y: number): number {
    let nearest = 0;
    let least = Number.POSITIVE_INFINITY;
    for (let corner = 0; corner < 4; corner++) {
      const squared = (this.xs[corner] - x) ** 2 + (this.ys[corner] - y) ** 2;
      if (squared < least) {
        nearest = corner;
        least = squared;
      }
    }
    return nearest;
  }
}

// Math.min and Math.max take care over NaN and -0, which costs more than the rest of a cell's test.
function lesser(a: number, b: number): number {
  // biome-ignore lint/complexity/useMathMinMax: speed
  return a < b ? a : b;
}

function greater(a: number, b: number): number {
  // biome-ignore lint/complexity/useMathMinMax: speed
  return a > b ? a : b;
}
