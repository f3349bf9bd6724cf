import {
  type Downlink,
  isReadable,
  type MinorFrame,
  oncePerFrame,
  rowsOf,
  type TimeCode,
  timeOfYear,
} from '../../frames/index.ts';
import { type Attitude, yearStartMs } from '../../geo/index.ts';
import { readBits, syncOfWords } from '../../link/index.ts';
import { median, voteBits } from '../../radiometry/index.ts';
import { VIP } from './vip-layout.ts';

export type Rows = readonly (MinorFrame | undefined)[];

/** This many identical copies of every word put a time code beyond doubt. */
const CERTAIN_COPIES = 3;
const WEAK_WEIGHT = 0.25;
const LOW_SECONDS_WORD = 3;

function wordOf(frame: Uint8Array, column: number): number {
  return readBits(frame, column * VIP.wordBits, VIP.wordBits);
}

export const vipRows = oncePerFrame((frame): Rows => rowsOf(frame, VIP.rowMs, VIP.rows));

/** NaN if the row is missing or unreadable. */
export function wordAt(row: MinorFrame | undefined, column: number): number {
  return row && isReadable(row) ? wordOf(row.bytes, column) : Number.NaN;
}

/** The readable copies of one word of a subcommutated column, from rows `from` to `to`. */
export function copiesOf(
  rows: Rows,
  slot: { column: number; words: number },
  word: number,
  from = 0,
  to = rows.length,
): number[] {
  const copies: number[] = [];
  for (let row = from; row < to; row++) if (row % slot.words === word) copies.push(wordAt(rows[row], slot.column));
  return copies.filter((copy) => !Number.isNaN(copy));
}

/** The median attitude error over some rows. With too few of them to outvote a bad word, over all the rows. */
export function attitudeOver(rows: Rows, from: number, to: number): Attitude | undefined {
  const { zeroCount, countsPerDegree } = VIP.attitude;
  const [pitchDeg, rollDeg, yawDeg] = [0, 1, 2].map((axis) => {
    const near = copiesOf(rows, VIP.attitude, axis, from, to);
    return (median(near.length >= 3 ? near : copiesOf(rows, VIP.attitude, axis)) - zeroCount) / countsPerDegree;
  });
  return Number.isNaN(pitchDeg + rollDeg + yawDeg) ? undefined : { pitchDeg, rollDeg, yawDeg };
}

function readTime(rows: readonly (Uint8Array | undefined)[]): TimeCode | undefined {
  const copies = Array.from({ length: VIP.time.words }, (): number[] => []);
  rows.forEach((row, index) => {
    if (row) copies[index % VIP.time.words].push(wordOf(row, VIP.time.column));
  });
  if (copies.some(({ length }) => length === 0)) return undefined;
  const words = copies.map((word) => voteBits(word, VIP.wordBits));
  const [year, day, high, low, millisecond] = words;
  const ms =
    yearStartMs(VIP.time.baseYear + year) + timeOfYear(day, 1000 * ((high << VIP.wordBits) + low) + millisecond);
  const certain = copies.every((word, index) => word.filter((copy) => copy === words[index]).length >= CERTAIN_COPIES);
  return { ms, weight: certain && !Number.isNaN(ms) ? 1 : WEAK_WEIGHT };
}

/** Where the low word of the seconds, the one that always changes, goes from one value to a later major frame's. */
function findSplice(rows: readonly (Uint8Array | undefined)[]): [number, number] | undefined {
  const copies = rows.flatMap((frame, row) =>
    frame && row % VIP.time.words === LOW_SECONDS_WORD ? { row, second: wordOf(frame, VIP.time.column) } : [],
  );
  if (copies.length < 4) return undefined;
  const [early, late] = [copies[0].second, copies[copies.length - 1].second];
  const change = copies.findIndex(({ second }) => second !== early);
  const wholeFrames = (1000 * (late - early)) % (VIP.rows * VIP.rowMs) === 0;
  const clean =
    change >= 2 && change <= copies.length - 2 && copies.slice(change).every(({ second }) => second === late);
  return clean && wholeFrames ? [copies[change - 1].row, copies[change].row] : undefined;
}

export const vip: Downlink = {
  id: 'nimbus5-vip',
  title: 'Nimbus 5 Versatile Information Processor',
  sync: syncOfWords(VIP.syncWords, VIP.wordBits),
  frameBits: VIP.columns * VIP.wordBits,
  wordBits: VIP.wordBits,
  majorFrameMs: VIP.rows * VIP.rowMs,
  minorFramesPerMajor: VIP.rows,
  clock: {
    kind: 'counted',
    hasYear: true,
    resolutionMs: 1,
    modulus: VIP.rows,
    count(frame) {
      const row = wordOf(frame, VIP.identity.column) % 2 ** VIP.identity.rowBits;
      return row < VIP.rows ? row : Number.NaN;
    },
    readTime,
    findSplice,
  },
  spacecraft: { [VIP.identity.spacecraft]: 'nimbus-5' },
  spacecraftNumber: (frame) => wordOf(frame, VIP.identity.column) >> VIP.identity.rowBits,
};
