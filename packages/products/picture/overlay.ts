import { isLand, type Locations } from '../../geo/index.ts';
import { Ink } from './palettes.ts';

const GRATICULE_DEG = 10;
/** Meridians crowd together near the poles, so they stop here. */
const MERIDIANS_END_DEG = 80;

export interface OverlayOptions {
  readonly coastlines: boolean;
  readonly graticule: boolean;
}

/** Numbers the regions of a map. Lines are drawn where neighbouring pixels lie in different ones. */
type Regions = (latitude: number, longitude: number) => number;

const LAYERS: readonly (readonly [keyof OverlayOptions, number, Regions])[] = [
  ['graticule', Ink.graticule, (latitude) => Math.floor(latitude / GRATICULE_DEG)],
  [
    'graticule',
    Ink.graticule,
    (latitude, longitude) =>
      Math.abs(latitude) < MERIDIANS_END_DEG ? Math.floor(longitude / GRATICULE_DEG) : Number.NaN,
  ],
  [
    'coastlines',
    Ink.coast,
    (latitude, longitude) => (Number.isNaN(latitude) ? latitude : +isLand(latitude, longitude)),
  ],
];

/** Melds coastlines and a graticule into a picture of any geometry, one row after another. */
export class Overlay {
  private readonly layers: { readonly ink: number; readonly regions: Regions; readonly above: Float32Array }[];

  constructor(width: number, options: OverlayOptions) {
    this.layers = LAYERS.filter(([option]) => options[option]).map(([, ink, regions]) => ({
      ink,
      regions,
      above: new Float32Array(width).fill(Number.NaN),
    }));
  }

  draw(row: Uint8Array, { latitude, longitude }: Locations): void {
    for (const { ink, regions, above } of this.layers) {
      let left = Number.NaN;
      for (let x = 0; x < row.length; x++) {
        const region = regions(latitude[x], longitude[x]);
        // Written this way, a NaN on either side draws nothing.
        if (Math.abs(region - left) > 0 || Math.abs(region - above[x]) > 0) row[x] = ink;
        left = region;
        above[x] = region;
      }
    }
  }

  /** Call where the next row does not adjoin the last. */
  interrupt(): void {
    for (const { above } of this.layers) above.fill(Number.NaN);
  }
}
