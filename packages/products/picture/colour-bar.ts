import { drawText, TEXT_HEIGHT, textWidth } from './lettering.ts';
import { Ink } from './palettes.ts';
import { levelsOf, rangeOf, type Style } from './style.ts';

const MARGIN = 6;
const BAR_HEIGHT = 14;
const TICK_HEIGHT = 4;
const WIDEST = 720;
const TICK_SPACING = 70;
const WEDGE_STEPS = 16;

export function legendHeight({ legend }: Style): number {
  return legend ? 2 * MARGIN + BAR_HEIGHT + TICK_HEIGHT + 2 + TEXT_HEIGHT : 0;
}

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

/** The rows of a labelled scale, to go under a picture; none if the style has no legend. */
export function colourBar(width: number, style: Style, units: string): Uint8Array[] {
  if (!style.legend) return [];
  const [[min, max], levelOf] = [rangeOf(style.curve), levelsOf(style)];
  const rows = Array.from({ length: legendHeight(style) }, () => new Uint8Array(width).fill(Ink.paper));
  const length = Math.max(2, Math.min(WIDEST, width - 3 * MARGIN - textWidth(units)));
  for (const row of rows.slice(MARGIN, MARGIN + BAR_HEIGHT)) {
    for (let x = 0; x < length; x++) {
      const fraction =
        style.legend === 'wedge' ? (Math.floor((WEDGE_STEPS * x) / length) + 0.5) / WEDGE_STEPS : x / (length - 1);
      row[MARGIN + x] = levelOf(min + fraction * (max - min));
    }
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
