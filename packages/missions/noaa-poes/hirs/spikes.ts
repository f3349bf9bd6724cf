import { median } from '../../../radiometry/index.ts';
import { HIRS } from './layout.ts';
import type { Element, Line } from './lines.ts';

/** With more of a line's frames sound than this, under 1 in 200 of them hides a double error. */
const MOSTLY_SOUND = 0.8;
/** The sound views that a view is compared with, itself among them. */
const NEIGHBOURS = 5;
/** A departure of this many counts from them is a few kelvin. */
const LEAST_SPIKE_COUNTS = 48;
/** A cloud moves many channels at once. A double bit error moves at most two, and by more than this times the rest. */
const SPIKE_RATIO = 4;
/** Sunlight can brighten these alone. */
const SUNLIT_CHANNELS: readonly number[] = [18, 19, 20];

/**
 * A line's views, less those that seem to hold an error that passed parity. Two errors under one parity bit are
 * likely only where single errors are common, so a line with few is left as it is.
 */
export function withoutSpikes({ elements, flags }: Line): (Element | undefined)[] {
  const views = elements.slice(0, HIRS.views);
  const sound = views.filter((element) => element !== undefined);
  if (!flags.includes('parity_error') || sound.length > MOSTLY_SOUND * views.length) return views;
  // Too few to check one another, in a signal that bad, cannot be trusted.
  if (sound.length < NEIGHBOURS) return views.map(() => undefined);
  return views.map((element) => {
    if (!element) return undefined;
    const first = Math.max(0, Math.min(sound.length - NEIGHBOURS, sound.indexOf(element) - (NEIGHBOURS >> 1)));
    const around = sound.slice(first, first + NEIGHBOURS);
    const departures = element.counts.map((count, word) =>
      Math.abs(count - median(around.map(({ counts }) => counts[word]))),
    );
    const [, , third] = departures.toSorted((a, b) => b - a);
    const isSpike = (departure: number, word: number): boolean =>
      departure >
      (SUNLIT_CHANNELS.includes(HIRS.channelOrder[word]) ? SPIKE_RATIO : 1) *
        Math.max(LEAST_SPIKE_COUNTS, SPIKE_RATIO * third);
    return departures.some(isSpike) ? undefined : element;
  });
}
