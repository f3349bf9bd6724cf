import type { Grid } from '../../geo/index.ts';

/** A histogram of temperature for each pixel of a coarse grid. */
export class Histograms {
  readonly bins: number;
  private readonly grid: Grid;
  private readonly leastKelvin: number;
  private readonly binKelvin: number;
  /** Made only for the pixels that have samples. */
  private readonly pixels: (Uint16Array | Uint32Array | undefined)[];
  private readonly Counts: Uint16ArrayConstructor | Uint32ArrayConstructor;
  private readonly mostCount: number;

  constructor(grid: Grid, leastKelvin: number, mostKelvin: number, binKelvin: number) {
    this.grid = grid;
    this.leastKelvin = leastKelvin;
    this.binKelvin = binKelvin;
    this.bins = Math.round((mostKelvin - leastKelvin) / binKelvin) + 1;
    this.pixels = new Array(grid.width * grid.height);
    // A fine grid has many histograms, and few samples in each.
    this.Counts = this.pixels.length > 100_000 ? Uint16Array : Uint32Array;
    this.mostCount = 256 ** this.Counts.BYTES_PER_ELEMENT - 1;
  }

  /** The pixel that holds a point, or -1. */
  pixelAt(column: number, row: number): number {
    const { width, height } = this.grid;
    return column >= 0 && column < width && row >= 0 && row < height ? (row | 0) * width + (column | 0) : -1;
  }

  /** Temperatures beyond either end count in the end bin. A bin that is full stays so. */
  add(pixel: number, kelvin: number): void {
    this.pixels[pixel] ??= new this.Counts(this.bins);
    const counts = this.pixels[pixel];
    const bin = Math.max(0, Math.min(this.bins - 1, Math.round((kelvin - this.leastKelvin) / this.binKelvin)));
    counts[bin] = Math.min(counts[bin] + 1, this.mostCount);
  }

  kelvinOf(bin: number): number {
    return this.leastKelvin + bin * this.binKelvin;
  }

  /** The sum over a pixel and those within `reach` of it. Undefined if it has no samples of its own. */
  around(pixel: number, reach: number): number[] | undefined {
    if (!this.pixels[pixel]) return undefined;
    const sum = new Array<number>(this.bins).fill(0);
    const [column, row] = [pixel % this.grid.width, Math.floor(pixel / this.grid.width)];
    for (let y = row - reach; y <= row + reach; y++) {
      for (let x = column - reach; x <= column + reach; x++) {
        const counts = this.pixels[this.pixelAt(x, y)];
        for (let bin = 0; counts && bin < this.bins; bin++) sum[bin] += counts[bin];
      }
    }
    return sum;
  }
}
