import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as geo from './index.ts';

const elements = {
  catalogNumber: 1,
  epochMs: Date.UTC(2000, 0),
  revolutionsPerDay: 14,
  eccentricity: 0,
  inclinationDeg: 90,
  ascendingNodeDeg: 0,
  argumentOfPerigeeDeg: 0,
  meanAnomalyDeg: 0,
  bstar: 0,
  revolution: 20,
};
const polar = new geo.Orbit(elements);
const node = polar.nodeBefore(elements.epochMs + geo.HOUR_MS);

function viewAtNode(angleDeg, attitude = {}) {
  const geometry = geo.crossTrackScan([angleDeg], () => 0);
  const poses = geo.scanPoses(polar, geometry, node.timeMs, { ...geo.LEVEL, ...attitude });
  const locations = geo.locate(geometry, poses);
  const angles = geo.anglesOf(geometry, poses, [node.timeMs], locations);
  return { north: locations.latitude[0], east: locations.longitude[0] - node.longitude, angles };
}

describe('a scanner crossing the equator northbound', () => {
  test('meets the Earth where the sine rule says', () => {
    const radiusKm = Math.hypot(...polar.stateAt(node.timeMs).positionKm);
    const zenithDeg = (Math.asin((radiusKm / 6378.137) * Math.sin((40 * Math.PI) / 180)) * 180) / Math.PI;
    const view = viewAtNode(40);
    expect(view.east).toBeCloseTo(zenithDeg - 40, 3);
    expect(view.angles.sensorZenith[0]).toBeCloseTo(zenithDeg, 2);
    expect(view.angles.sensorAzimuth[0]).toBeCloseTo(270, 1);
  });

  test('has no location beyond the horizon, or looking up', () => {
    expect([viewAtNode(70).north, viewAtNode(180).north]).toEqual([Number.NaN, Number.NaN]);
  });

  test('looks forward with pitch, right with roll, and swings its right end back with yaw', () => {
    expect(viewAtNode(0, { pitchDeg: 1 }).north).toBeGreaterThan(0.1);
    expect(viewAtNode(0, { rollDeg: 1 }).east).toBeCloseTo(viewAtNode(1).east, 4);
    expect(viewAtNode(40, { yawDeg: 1 }).north).toBeLessThan(-0.1);
  });
});

test('orbit numbers step at the node, and pass 99,999', () => {
  const next = polar.nodeBefore(node.timeMs + 1.5 * polar.periodMs);
  expect(polar.nodeBefore(next.timeMs - 1)).toEqual(node);
  expect(geo.orbitFromRevolution(polar, next, elements.epochMs - 2 * geo.DAY_MS)).toBe(21);
  expect(geo.orbitFromRevolution(polar, next, Date.UTC(1980, 5))).toBe(100_021);
});

test('the June solstice sun stands over the Tropic of Cancer', () => {
  const sun = geo.sunDirection(Date.parse('2012-06-20T12:00Z'));
  expect(geo.zenithDeg(geo.upAt(23.437, 0.4), sun)).toBeLessThan(0.05);
});

test.each([
  ['Sahara', 23, 10, true],
  ['South Pole', -89.9, 77, true],
  ['Chukotka, west of the dateline', 67, 179.999, true],
  ['Chukotka, east of it', 67, -179.999, true],
  ['Sicily', 37.5, 14, true],
  ['Strait of Gibraltar', 35.95, -5.6, false],
  ['North Pole', 90, 0, false],
  ['Pacific', 0, 180, false],
])('knows whether there is land at: %s', (_, latitude, longitude, land) => {
  expect(geo.isLand(latitude, longitude)).toBe(land);
});

test('land covers 29% of the globe, and all of it south of 86°S', () => {
  let land = 0;
  for (let k = 0; k < 36_000; k++) {
    land += geo.isLand((Math.asin(2 * ((k * 0.618034) % 1) - 1) * 180) / Math.PI, k / 100 - 179.995);
    if (!geo.isLand(-86, k / 100 - 179.995)) throw new Error(`sea at meridian ${k}`);
  }
  expect(land / 36_000).toBeCloseTo(0.29, 2);
});

test('every place near a box is in a cell of the widened box, across the dateline and the poles too', () => {
  const latitude = fc.integer({ min: -900, max: 900 }).map((tenths) => tenths / 10);
  const longitude = fc.integer({ min: -1800, max: 1800 }).map((tenths) => tenths / 10);
  fc.assert(
    fc.property(longitude, longitude, latitude, latitude, latitude, longitude, (west, east, a, b, lat, lon) => {
      const box = { west, east, south: Math.min(a, b), north: Math.max(a, b) };
      const [cell] = geo.cellsOf({ latitude: Float32Array.of(lat), longitude: Float32Array.of(lon) });
      const distanceKm = geo.distanceToBoxKm(box, lat, lon);
      expect(geo.cellsOfBox(geo.widen(box, distanceKm + 1), 'touching')).toContain(cell);
      if (geo.cellsOfBox(box, 'inside').includes(cell)) expect(distanceKm).toBeCloseTo(0, 6);
    }),
    { numRuns: 500 },
  );
});

test('times are UTC unless they say otherwise, and impossible dates are refused', () => {
  const noon = Date.UTC(2012, 0, 30, 12);
  for (const text of ['2012-01-30T12:00', '2012-01-30T13:00:00+01:00', '2012-01-30T13:00:00 01:00']) {
    expect(geo.parseTime(text)).toBe(noon);
  }
  for (const text of ['2012-02-30', '30/01/2012', '2012-01-30T25:00Z', '']) expect(geo.parseTime(text)).toBeNaN();
});
