import { type Downlink, timeOfYear } from '../../frames/index.ts';
import { syncOfWords, unpackWords } from '../../link/index.ts';
import { FLEET } from './fleet.ts';
import { HRPT, type HrptField } from './hrpt-layout.ts';

export function hrptWords(frame: Uint8Array, { word, count }: HrptField): Uint16Array {
  return unpackWords(frame, HRPT.wordBits, word - 1, count);
}

export const hrpt: Downlink = {
  id: 'noaa-hrpt',
  title: 'NOAA High Resolution Picture Transmission',
  sync: syncOfWords(HRPT.syncWords, HRPT.wordBits),
  frameBits: HRPT.words * HRPT.wordBits,
  wordBits: HRPT.wordBits,
  majorFrameMs: 1000,
  minorFramesPerMajor: HRPT.framesPerSecond,
  clock: {
    kind: 'stamped',
    read(frame) {
      const [day, high, middle, low] = hrptWords(frame, HRPT.time);
      return timeOfYear(day >> 1, ((high & 127) << 20) | (middle << 10) | low);
    },
  },
  spacecraft: Object.fromEntries(FLEET.map(({ hrptNumber, id }) => [hrptNumber, id])),
  spacecraftNumber: (frame) => (hrptWords(frame, HRPT.identity)[0] >> 3) & 15,
};
