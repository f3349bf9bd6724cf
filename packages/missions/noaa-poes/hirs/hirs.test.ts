import { expect, test } from 'vitest';
import { decode, differing, edited, packed, rms, scansOf, simulated } from '../../../../test/support/streams.ts';
import { Orbit } from '../../../geo/index.ts';
import { Earth } from '../../../scene/index.ts';
import { hirsKelvins } from '../simulation/hirs.ts';

const { frames, elements } = await simulated('noaa-tip', 5500);
const hirs = (...recordings) =>
  scansOf(
    'hirs',
    recordings.map((given) => packed(given, 8)),
    { year: 2012, elements },
  );
const clean = hirs(frames);
const settled = clean.filter(({ flags }) => flags.length === 0);

test('between two calibrations it returns the scene to within its noise', () => {
  const earth = new Earth(1);
  const errors = settled.flatMap(({ timeMs, values }) =>
    [0, 30, 55].flatMap((view) => {
      const truth = hirsKelvins(earth, { orbit: new Orbit(elements) }, timeMs, view);
      return [2, 5, 8, 13].map((channel) => values[channel][view] - truth[channel - 1]);
    }),
  );
  expect(settled).toHaveLength(38);
  expect(rms(errors)).toBeLessThan(0.3);
});

test('a frame that fails parity is null and flagged, and so is a double error where errors are common', () => {
  const first = frames.length - 1 - frames.toReversed().findIndex((frame) => frame[16] === 156) + 9 - 5 * 64;
  const scans = hirs(
    edited(frames, (copy) => {
      for (let view = 0; view < 12; view++) copy[first + view][30] ^= 1;
      copy[first + 20][23] ^= 0x03;
    }),
  );
  const [scan] = scans.filter(({ flags }) => flags.includes('parity_error'));
  expect(scan.values[8].flatMap((kelvin, view) => (Number.isNaN(kelvin) ? view : []))).toEqual([
    ...Array(12).keys(),
    20,
  ]);
  expect(differing(scans, settled, '8')).toBe(13);
});

test('parity picks the sound one of two copies, in either order', () => {
  const damaged = (phase) =>
    edited(frames, (copy) => {
      for (let frame = phase; frame < copy.length; frame += 2) copy[frame][30 + (frame % 60)] ^= 4;
    });
  expect(hirs(damaged(0), damaged(1))).toEqual(clean);
  expect(hirs(damaged(1), damaged(0))).toEqual(clean);
});

test('a time code with a double error moves nothing', () => {
  const scans = hirs(
    edited(frames, (copy) => {
      for (const frame of copy
        .filter((words) => words[5] === 0 && !(words[4] & 1))
        .filter((_, index) => index % 5 === 0))
        frame[10] ^= 0x11;
    }),
  );
  expect(scans.map(({ timeMs }) => timeMs)).toEqual(clean.map(({ timeMs }) => timeMs));
});

test('a pass with no calibration cycle gives counts, and says why', () => {
  const [, scan] = hirs(frames.slice(frames.findIndex((frame) => frame[16] === 156) + 100).slice(0, 1000));
  expect(scan.flags).toEqual(['provisional', 'uncalibrated', 'no_calibration_cycle']);
  expect(Object.keys(scan.values)).toEqual(Array.from({ length: 20 }, (_, index) => `counts_${index + 1}`));
});

test('the TIP frames inside HRPT are the same frames, at the same times, as those received directly', async () => {
  const start = '2012-01-30T13:43:59Z';
  const listed = (bytes) =>
    decode(bytes, { year: 2012 })
      .receptions.filter(({ downlink }) => downlink === 'noaa-tip')
      .flatMap(({ timeMs, minors }) =>
        minors.map(({ offsetMs, bytes: frame }) => [timeMs + offsetMs, ...frame].join()),
      );
  const carried = listed(packed((await simulated('noaa-hrpt', 120, { start })).frames));
  expect(carried).toHaveLength(200);
  expect(carried).toEqual(
    listed(packed((await simulated('noaa-tip', 200, { start: '2012-01-30T13:43:58.500Z' })).frames, 8)),
  );
});
