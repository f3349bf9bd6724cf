import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bandKelvin, bandRadiance, interpolate, planckRadiance, robustMean, twoPoint, voteBits } from './index.ts';

test('Planck radiance integrates to the Stefan-Boltzmann law', () => {
  let milliwatts = 0;
  for (let wavenumber = 0.5; wavenumber < 6000; wavenumber++) milliwatts += planckRadiance(wavenumber, 300);
  expect((Math.PI * milliwatts) / 1000 / (5.670374e-8 * 300 ** 4)).toBeCloseTo(1, 4);
});

test('band temperature inverts band radiance, and has no value without radiance', () => {
  const band = { wavenumber: 928.7, interceptKelvin: 0.55, slope: 0.9985 };
  expect(bandKelvin(band, bandRadiance(band, 251.3))).toBeCloseTo(251.3, 9);
  expect(bandKelvin(band, -0.1)).toBeNaN();
});

test('two-point calibration passes through both targets, and has no value if they coincide', () => {
  const [cold, warm] = [
    { count: 960, value: 30 },
    { count: 190, value: 300 },
  ];
  expect([960, 575, 190].map((count) => twoPoint(count, cold, warm))).toEqual([30, 165, 300]);
  expect(twoPoint(5, cold, { ...warm, count: 960 })).toBeNaN();
});

test('a falling table is interpolated, never extrapolated', () => {
  expect(interpolate([909, 879, 844], [-10, -5, 0], 894)).toBe(-7.5);
  expect(interpolate([909, 879, 844], [-10, -5, 0], 910)).toBeNaN();
});

test('one wrong value in four cannot move a robust mean by more than half a count', () => {
  fc.assert(
    fc.property(fc.nat(1023), fc.nat(1023), (good, bad) => {
      expect(Math.abs(robustMean([good, bad, good, good], 2) - good)).toBeLessThanOrEqual(0.5);
    }),
  );
});

test('a bitwise vote mends a word of which no copy is whole', () => {
  expect(voteBits([0b1011, 0b1000, 0b0010], 4)).toBe(0b1010);
});
