import { DAY_MS, isoTime } from '../../../geo/index.ts';
import { Earth, Random } from '../../../scene/index.ts';
import type { Flight, Simulation } from '../../simulation.ts';
import { CLOCK, LINE_MS, LINES_PER_FRAME, STREAM_SAMPLE_MS } from '../layout.ts';
import { NOMINAL_ORBIT } from '../orbit.ts';
import { scanEarth } from './scanner.ts';
import { amplitudeAt, type LineState } from './waveform.ts';

/** Amplitude to counts: the path from recorder to digitiser bends the signal by a few counts. */
const PATH = [10, 250, -38, 22];
const NOISE_COUNTS = 3;
/** The recorder's motor, nearly in step with the mirror, so that its noise makes streaks (section 6A). */
const HUM = { counts: 1.2, hertz: 240.13 };
/** Speed errors that add up to 0.25% (section 5F), and their frequencies. */
const FLUTTER = [
  { share: 0.0015, hertz: 0.37 },
  { share: 0.001, hertz: 1.93 },
];
const DROPOUT = { chancePerLine: 0.004, longestSamples: 900 };

/** The clock is reset at the midnight before the pass, give or take a tick. */
function resetMs(startMs: number): number {
  return startMs - CLOCK.tickMs * Math.floor((startMs % DAY_MS) / CLOCK.tickMs);
}

/** How far the tape is ahead of where it should be. */
function flutterMs(sinceResetMs: number): number {
  let ms = 0;
  for (const { share, hertz } of FLUTTER)
    ms += ((1000 * share) / (2 * Math.PI * hertz)) * Math.sin((2 * Math.PI * hertz * sinceResetMs) / 1000);
  return ms;
}

/** The samples that the digitiser takes during one line: 4,144 or 4,145. */
function digitise(state: LineState, sinceResetMs: number, random: Random): Uint16Array {
  const first = Math.ceil(sinceResetMs / STREAM_SAMPLE_MS);
  const samples = new Uint16Array(Math.ceil((sinceResetMs + LINE_MS) / STREAM_SAMPLE_MS) - first);
  let aheadMs = 0;
  for (let at = 0; at < samples.length; at++) {
    const clockMs = (first + at) * STREAM_SAMPLE_MS;
    if (at % 16 === 0) aheadMs = flutterMs(clockMs + 8 * STREAM_SAMPLE_MS);
    const x = amplitudeAt(state, Math.max(0, Math.min(LINE_MS - 0.001, clockMs - sinceResetMs + aheadMs)));
    const hum = HUM.counts * Math.sin(2 * Math.PI * (((HUM.hertz * clockMs) / 1000) % 1));
    const count = PATH[0] + x * (PATH[1] + x * (PATH[2] + x * PATH[3])) + hum + NOISE_COUNTS * random.normal();
    samples[at] = Math.max(0, Math.min(255, count + 0.5));
  }
  if (random.uniform() < DROPOUT.chancePerLine) {
    const from = random.next() % samples.length;
    const to = Math.min(samples.length, from + 50 + (random.next() % DROPOUT.longestSamples));
    for (let at = from; at < to; at++) samples[at] = random.next() & 255;
  }
  return samples;
}

export const simulation: Simulation = {
  // The start of orbit 1392.
  defaultStartMs: NOMINAL_ORBIT.epochMs + 5000,
  elements: () => NOMINAL_ORBIT,
  settings: (startMs) => ({ clockReset: isoTime(resetMs(startMs)) }),
  *frames(flight: Flight) {
    const earth = new Earth(flight.seed);
    const clockStartMs = resetMs(flight.passStartMs ?? flight.startMs);
    for (let line = 0; ; line++) {
      const timeMs = flight.startMs + line * LINE_MS;
      const state = {
        number: line % LINES_PER_FRAME,
        ticks: Math.floor((timeMs - clockStartMs) / CLOCK.tickMs) % 2 ** CLOCK.bits,
        housingKelvin: 293 + 2 * Math.sin((2 * Math.PI * timeMs) / flight.orbit.periodMs),
        scene: scanEarth(earth, flight, timeMs),
      };
      yield digitise(state, timeMs - clockStartMs, new Random(flight.seed, timeMs));
    }
  },
};
