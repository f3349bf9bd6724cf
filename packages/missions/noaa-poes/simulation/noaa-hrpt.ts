import { DAY_MS, msOfYear } from '../../../geo/index.ts';
import { Earth } from '../../../scene/index.ts';
import type { Simulation } from '../../simulation.ts';
import { LINE_MS } from '../avhrr/lines.ts';
import { HRPT } from '../hrpt-layout.ts';
import { SimulatedAvhrr } from './avhrr.ts';
import { NOAA_START_MS, noaa18Elements } from './orbit.ts';

const NOAA_18 = 13;
/** The spare bits of the time code, 101, as the spacecraft sends them. */
const TIME_SPARE = 5 << 7;

function timeWords(timeMs: number): number[] {
  const ms = timeMs % DAY_MS;
  return [(Math.floor(msOfYear(timeMs) / DAY_MS) + 1) << 1, TIME_SPARE | (ms >> 20), (ms >> 10) & 1023, ms & 1023];
}

export const simulation: Simulation = {
  defaultStartMs: NOAA_START_MS,
  elements: noaa18Elements,
  *frames(flight) {
    const avhrr = new SimulatedAvhrr(new Earth(flight.seed), flight);
    for (let line = 0; ; line++) {
      const timeMs = flight.startMs + Math.round(line * LINE_MS);
      const words = new Uint16Array(HRPT.words);
      words.set(HRPT.syncWords);
      words[HRPT.identity.word - 1] = (((line % 3) + 1) << 7) | (NOAA_18 << 3);
      words.set(timeWords(timeMs), HRPT.time.word - 1);
      avhrr.fill(words, timeMs);
      yield words;
    }
  },
};
