import { DAY_MS, msOfYear } from '../../../geo/index.ts';
import { writeBits, writeField } from '../../../link/index.ts';
import { Earth } from '../../../scene/index.ts';
import type { Flight, Simulation } from '../../simulation.ts';
import { HIRS } from '../hirs/layout.ts';
import { failsParity, tip } from '../tip.ts';
import { TIP } from '../tip-layout.ts';
import { hirsElement } from './hirs.ts';
import { NOAA_18_NUMBER, NOAA_START_MS, noaa18Elements } from './orbit.ts';

/** The TIP frame that starts at a time. The counters follow from the time, so that every flight agrees on them. */
export function tipFrame(earth: Earth, flight: Flight, timeMs: number): Uint8Array {
  const count = Math.floor(timeMs / TIP.frameMs);
  const minor = count % TIP.framesPerMajor;
  const frame = new Uint8Array(TIP.words);
  writeBits(frame, 0, TIP.syncBits, TIP.sync);
  writeField(frame, TIP.spacecraft, NOAA_18_NUMBER);
  writeField(frame, TIP.majorCounter, Math.floor(timeMs / tip.majorFrameMs) % 2 ** TIP.majorCounter.bits);
  writeField(frame, TIP.minorCounter, minor);
  if (minor === 0) {
    writeField(frame, TIP.day, Math.floor(msOfYear(timeMs) / DAY_MS) + 1);
    writeField(frame, TIP.marker, TIP.marker.value);
    writeField(frame, TIP.milliseconds, timeMs % DAY_MS);
  }
  const element = (count + HIRS.elementsPerLine - 1) % HIRS.elementsPerLine;
  const bytes = hirsElement(earth, flight, timeMs - (element + 1) * TIP.frameMs, element);
  for (const [index, word] of TIP.hirsWords.entries()) frame[word] = bytes[index];
  for (const parity of TIP.parities) if (failsParity(frame, parity)) frame[TIP.words - 1] ^= parity.mask || 1;
  return frame;
}

export const simulation: Simulation = {
  defaultStartMs: NOAA_START_MS,
  elements: noaa18Elements,
  *frames(flight) {
    const earth = new Earth(flight.seed);
    for (let timeMs = flight.startMs; ; timeMs += TIP.frameMs) yield Uint16Array.from(tipFrame(earth, flight, timeMs));
  },
};
