import { type Attitude, DAY_MS, msOfYear, yearOf } from '../../../geo/index.ts';
import { Earth, Random } from '../../../scene/index.ts';
import type { Flight, Simulation } from '../../simulation.ts';
import { DIGITAL_B, SCAN } from '../esmr/tables.ts';
import { NOMINAL_ORBIT } from '../orbit.ts';
import { vip } from '../vip.ts';
import { VIP } from '../vip-layout.ts';
import { esmrScan } from './esmr.ts';

/** Swing and period for pitch, roll and yaw: within the control limits of the User's Guide, section 1.3. */
const WOBBLE = [
  [0.6, 1_130_000],
  [0.3, 710_000],
  [0.35, 1_570_000],
];

function attitudeAt(seed: number, timeMs: number): Attitude {
  const random = new Random(seed);
  const [pitchDeg, rollDeg, yawDeg] = WOBBLE.map(
    ([swingDeg, periodMs]) => swingDeg * Math.sin(2 * Math.PI * (timeMs / periodMs + random.uniform())),
  );
  return { pitchDeg, rollDeg, yawDeg };
}

function timeWords(timeMs: number): number[] {
  const second = Math.floor((timeMs % DAY_MS) / 1000);
  const day = Math.floor(msOfYear(timeMs) / DAY_MS) + 1;
  return [yearOf(timeMs) - VIP.time.baseYear, day, second >> VIP.wordBits, second % 2 ** VIP.wordBits, timeMs % 1000];
}

function* majorFrame(earth: Earth, flight: Flight, timeMs: number): Iterable<Uint16Array> {
  const secondHalf = Math.floor(timeMs / vip.majorFrameMs) % 2 === 0;
  const status = DIGITAL_B.radiometerOn | DIGITAL_B.scanning | DIGITAL_B.temperatureTelemetry;
  const time = timeWords(timeMs);
  const rowsPerScan = VIP.rows / SCAN.perMajorFrame;
  let digitalA: number[] = [];
  for (let row = 0; row < VIP.rows; row++) {
    const rowMs = timeMs + row * VIP.rowMs;
    if (row % rowsPerScan === 0) {
      const number = row / rowsPerScan + 1 + (secondHalf ? SCAN.perMajorFrame : 0);
      digitalA = esmrScan(earth, flight, rowMs, number, attitudeAt(flight.seed, rowMs + SCAN.ms / 2));
    }
    const { pitchDeg, rollDeg, yawDeg } = attitudeAt(flight.seed, rowMs);
    const errorDeg = [pitchDeg, rollDeg, yawDeg, 0][row % VIP.attitude.words];
    const words = new Uint16Array(VIP.columns);
    words.set(VIP.syncWords);
    words[VIP.identity.column] = (VIP.identity.spacecraft << VIP.identity.rowBits) | row;
    words[VIP.time.column] = time[row % VIP.time.words];
    words[VIP.attitude.column] = VIP.attitude.zeroCount + Math.round(errorDeg * VIP.attitude.countsPerDegree);
    if (row % VIP.digitalB.words === VIP.digitalB.esmrRow) {
      words[VIP.digitalB.column] = status | (secondHalf ? DIGITAL_B.secondHalf : 0);
    }
    for (const [index, column] of VIP.esmrColumns.entries()) {
      words[column] = digitalA[(row % rowsPerScan) * VIP.esmrColumns.length + index];
    }
    yield words;
  }
}

export const simulation: Simulation = {
  // The first whole ESMR cycle of orbit 724.
  defaultStartMs: Date.parse('1973-02-03T05:39:28Z'),
  elements: () => NOMINAL_ORBIT,
  *frames(flight) {
    const earth = new Earth(flight.seed);
    for (let timeMs = flight.startMs; ; timeMs += vip.majorFrameMs) yield* majorFrame(earth, flight, timeMs);
  },
};
