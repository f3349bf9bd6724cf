import { type Box, eastOfEdgeDeg, widthDeg } from './box.ts';
import type { Locations } from './locate.ts';

// The search index: 5° squares, numbered eastward from 180°W in rows from the South Pole.
// Cell numbers are stored, so changing this takes a migration.
const CELL_DEG = 5;
const COLUMNS = 360 / CELL_DEG;
const ROWS = 180 / CELL_DEG;

function rowOf(latitude: number): number {
  return Math.min(ROWS - 1, Math.floor((latitude + 90) / CELL_DEG));
}

/** The cells that hold at least one of the locations, in order. */
export function cellsOf({ latitude, longitude }: Locations): number[] {
  const cells = new Set<number>();
  latitude.forEach((value, at) => {
    if (Number.isNaN(value)) return;
    cells.add(rowOf(value) * COLUMNS + (Math.floor((longitude[at] + 180) / CELL_DEG) % COLUMNS));
  });
  return [...cells].sort((a, b) => a - b);
}

/** The cells that touch a box, or only those wholly inside it. */
export function cellsOfBox(box: Box, which: 'touching' | 'inside'): number[] {
  const cells: number[] = [];
  const width = widthDeg(box);
  for (let row = rowOf(box.south); row <= rowOf(box.north); row++) {
    const south = row * CELL_DEG - 90;
    if (which === 'inside' && (south < box.south || south + CELL_DEG > box.north)) continue;
    for (let column = 0; column < COLUMNS; column++) {
      const from = eastOfEdgeDeg(box, column * CELL_DEG - 180);
      const wanted = which === 'inside' ? from + CELL_DEG <= width : from <= width || from + CELL_DEG >= 360;
      if (wanted) cells.push(row * COLUMNS + column);
    }
  }
  return cells;
}
