import { expect, test } from 'vitest';
import { mean, rms } from '../../test/support/streams.ts';
import { Earth, profileOf, Random } from './index.ts';

const FEBRUARY = Date.UTC(1973, 1, 2);
const AUGUST = Date.UTC(1973, 7, 25);

function along(earth, latitude, timeMs) {
  return Array.from({ length: 720 }, (_, step) => earth.at(latitude, step / 2 - 180, timeMs));
}

test('is a pure function of seed, place and time', () => {
  const used = new Earth(1);
  along(used, -50, AUGUST);
  expect(along(used, 50, FEBRUARY)).toEqual(along(new Earth(1), 50, FEBRUARY));
  expect(along(new Earth(2), 50, FEBRUARY)).not.toEqual(along(used, 50, FEBRUARY));
});

test('sea ice follows the seasons in each hemisphere', () => {
  const ice = (latitude, longitude) =>
    [FEBRUARY, AUGUST].map((timeMs) => new Earth(1).at(latitude, longitude, timeMs).surface.seaIce > 0.5);
  expect([ice(62, -85), ice(-63.5, 20), ice(88, 0), ice(65, 0)]).toEqual([
    [true, false],
    [false, true],
    [true, true],
    [false, false],
  ]);
});

test('the weather of the westerlies moves east', () => {
  const cover = (timeMs) => along(new Earth(1), -50, timeMs).map(({ weather }) => weather.cloudCover);
  const [before, after] = [cover(FEBRUARY), cover(FEBRUARY + 6 * 3_600_000)];
  const misfit = (steps) => rms(before.map((value, at) => value - after.at((at + steps) % 720)));
  expect(misfit(4)).toBeLessThan(0.7 * misfit(-4));
});

test('the tropics are moister than high latitudes, have rain, and have a colder tropopause', () => {
  const [tropics, south] = [-3, -60].map((latitude) => along(new Earth(1), latitude, FEBRUARY));
  const vapour = (places) => mean(places.map(({ weather }) => weather.vapour));
  expect(vapour(tropics)).toBeGreaterThan(3 * vapour(south));
  expect(tropics.some(({ weather }) => weather.rainMmPerHour > 2)).toBe(true);
  const [tropical, polar] = [tropics[0], south[0]].map(profileOf);
  expect(tropical.kelvin[0]).toBeCloseTo(tropics[0].surface.airKelvin, 6);
  expect(Math.min(...tropical.kelvin)).toBeLessThan(Math.min(...polar.kelvin) - 15);
});

test('noise has unit deviation, and neighbouring keys give unrelated values', () => {
  const draws = Array.from({ length: 20_000 }, (_, key) => new Random(1, FEBRUARY + 4000 * key).normal());
  expect(Math.abs(mean(draws))).toBeLessThan(0.03);
  expect(rms(draws)).toBeCloseTo(1, 1);
  expect(Math.abs(mean(draws.slice(1).map((draw, at) => draw * draws[at])))).toBeLessThan(0.03);
});
