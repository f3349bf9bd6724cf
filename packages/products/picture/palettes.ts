import { interpolateCividis, interpolateInferno, interpolateViridis } from 'd3-scale-chromatic';
import type { Colour } from '../../formats/index.ts';

/** Palette indices below this are data, from the least value to the greatest. */
export const LEVELS = 250;
/** The indices above the data. */
export const Ink = { empty: 250, coast: 251, graticule: 252, paper: 253, text: 254 } as const;

type Rgb = readonly [number, number, number];

function fromCss(ramp: (fraction: number) => string): (fraction: number) => Rgb {
  return (fraction) => {
    const css = ramp(fraction);
    const hex = css.startsWith('#');
    const [red, green, blue] = (css.match(hex ? /\w\w/g : /\d+/g) ?? []).map((part) =>
      Number.parseInt(part, hex ? 16 : 10),
    );
    return [red, green, blue];
  };
}

function grey(fraction: number): Rgb {
  const level = Math.round(255 * fraction);
  return [level, level, level];
}

const RAMPS = {
  grey,
  // Infrared pictures show cold cloud as white.
  'grey-reversed': (fraction: number) => grey(1 - fraction),
  viridis: fromCss(interpolateViridis),
  inferno: fromCss(interpolateInferno),
  cividis: fromCss(interpolateCividis),
};

export type PaletteName = keyof typeof RAMPS;
export const PALETTE_NAMES = Object.keys(RAMPS) as PaletteName[];

export function paletteOf(name: PaletteName): Colour[] {
  const palette = Array.from({ length: LEVELS }, (_, level): Colour => [...RAMPS[name](level / (LEVELS - 1)), 255]);
  palette[Ink.empty] = [0, 0, 0, 0];
  // A colour that the ramp lacks, and that shows on white too.
  palette[Ink.coast] =
    name === 'inferno' ? [0, 200, 120, 255] : name.startsWith('grey') ? [240, 180, 0, 255] : [255, 70, 130, 255];
  palette[Ink.graticule] = [120, 190, 230, 255];
  palette[Ink.paper] = [255, 255, 255, 255];
  palette[Ink.text] = [0, 0, 0, 255];
  return palette;
}

export function levelOf(value: number, min: number, max: number): number {
  if (Number.isNaN(value)) return Ink.empty;
  return Math.max(0, Math.min(LEVELS - 1, Math.round(((value - min) / (max - min)) * (LEVELS - 1))));
}
