import { median } from '../../../radiometry/index.ts';
import type { RawScan } from './demux.ts';
import { GAIN_STEP_SCAN, SCAN } from './tables.ts';

/** A step of 1/4 dB moves the cold count by at least 26, and noise by about 4. */
const LEAST_STEP_COUNTS = 12;
/** Cold views on each side that establish the levels before and after a step. */
const CONTEXT = 3;

function spread(counts: readonly number[]): number {
  const centre = median(counts);
  return counts.reduce((sum, count) => sum + Math.abs(count - centre), 0);
}

/** The index of the first cold view after a step, which lies from `first` to `last`; undefined if there is none. */
function findStep(cold: readonly RawScan[], first: number, last: number, reported: boolean): number | undefined {
  const start = Math.max(0, first - CONTEXT);
  const counts = cold.slice(start, last + CONTEXT).map(({ reference }) => reference);
  let best: { index: number; cost: number } | undefined;
  for (let index = Math.max(1, first); index <= Math.min(last, cold.length - 1); index++) {
    const [before, after] = [counts.slice(0, index - start), counts.slice(index - start)];
    const [from, to] = [median(before), median(after)];
    const beyond = (views: readonly number[], level: number, sign: number): boolean =>
      views.length === 2 && views.every((count) => sign * (count - level) >= LEAST_STEP_COUNTS);
    // Without the telemetry's word for it, two views on each side must show the step, since one could be a bad word.
    const shown = reported
      ? Math.abs(to - from) >= LEAST_STEP_COUNTS
      : beyond(after.slice(0, 2), from, Math.sign(to - from)) && beyond(before.slice(-2), to, Math.sign(from - to));
    const cost = spread(before) + spread(after);
    if (shown && (!best || cost < best.cost)) best = { index, cost };
  }
  return best?.index;
}

/**
 * The times at which the automatic gain control stepped. Its setting is sent only once in eight scans, so the cold
 * views between two settings show where. It reacts to a cold view, so the new gain starts with the scan after one.
 */
export function gainStepsMs(scans: readonly RawScan[]): number[] {
  const cold = scans.filter(({ even, reference }) => even && !Number.isNaN(reference));
  const settings = cold.flatMap(({ number, multiplex }, index) =>
    number === GAIN_STEP_SCAN && !Number.isNaN(multiplex) ? [{ index, multiplex }] : [],
  );
  const steps: number[] = [];
  for (let interval = 0; interval <= settings.length; interval++) {
    const [before, after] = [interval > 0 ? settings[interval - 1] : undefined, settings.at(interval)];
    if (before && before.multiplex === after?.multiplex) continue;
    const index = findStep(cold, (before?.index ?? 0) + 1, after?.index ?? cold.length - 1, Boolean(before && after));
    if (index !== undefined) steps.push(cold[index].timeMs - SCAN.ms);
  }
  return steps;
}
