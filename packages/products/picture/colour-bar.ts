import { drawText, TEXT_HEIGHT, textWidth } from './lettering.ts';
import { Ink, levelOf } from './palettes.ts';

const MARGIN = 6;
const BAR_HEIGHT = 14;
const TICK_HEIGHT = 4;
const WIDEST = 720;
const TICK_SPACING = 70;
export const COLOUR_BAR_HEIGHT = 2 * MARGIN + BAR_HEIGHT + TICK_HEIGHT + 2 + TEXT_HEIGHT;

/** Round values, 1, 2 or 5 times a power of ten apart. */
function ticks(min: number, max: number, most: number): number[] {
  const least = (max - min) / most;
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
  const first = Math.ceil(min / step);
  return Array.from({ length: Math.floor(max / step) - first + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(6)),
  );
}

/** The rows of a labelled scale, to go under a picture. */
export function colourBar(width: number, min: number, max: number, units: string): Uint8Array[] {
  const rows = Array.from({ length: COLOUR_BAR_HEIGHT }, () => new Uint8Array(width).fill(Ink.paper));
  const length = Math.max(2, Math.min(WIDEST, width - 3 * MARGIN - textWidth(units)));
  for (const row of rows.slice(MARGIN, MARGIN + BAR_HEIGHT)) {
    for (let x = 0; x < length; x++) row[MARGIN + x] = levelOf(x, 0, length - 1);
  }
  drawText(rows, units, 2 * MARGIN + length, MARGIN + (BAR_HEIGHT - TEXT_HEIGHT) / 2, Ink.text);
  const tickTop = MARGIN + BAR_HEIGHT;
  for (const value of ticks(min, max, Math.max(1, length / TICK_SPACING))) {
    const x = MARGIN + Math.round(((value - min) / (max - min)) * (length - 1));
    for (const row of rows.slice(tickTop, tickTop + TICK_HEIGHT)) row[x] = Ink.text;
    const label = String(value);
    const left = Math.max(1, Math.min(width - textWidth(label) - 1, x - (textWidth(label) >> 1)));
    drawText(rows, label, left, tickTop + TICK_HEIGHT + 2, Ink.text);
  }
  return rows;
}
