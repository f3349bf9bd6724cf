import { createRequire } from 'node:module';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import { wrapLongitude } from './earth.ts';

/** Meridians about a kilometre apart. */
const MERIDIANS = 36_000;
const PER_DEGREE = MERIDIANS / 360;

/** For each meridian, the latitudes at which it crosses a coast, south to north. */
let crossings: Float32Array[] | undefined;

function findCrossings(): Float32Array[] {
  const load = createRequire(import.meta.url);
  const path = load.resolve('world-atlas/land-10m.json');
  const atlas = load(path) as Topology<{ land: GeometryCollection }>;
  const coasts = feature(atlas, atlas.objects.land).features.flatMap(({ geometry }) =>
    geometry.type === 'MultiPolygon' ? geometry.coordinates.flat() : [],
  );
  delete load.cache[path];
  const found = Array.from({ length: MERIDIANS }, (): number[] => []);
  const meridianAt = (longitude: number): number => Math.ceil((longitude + 180) * PER_DEGREE - 0.5);
  for (const coast of coasts) {
    for (let index = 1; index < coast.length; index++) {
      const [[lon0, lat0], [lon1, lat1]] = [coast[index - 1], coast[index]];
      // The short way round, for the steps that cross the dateline.
      const turns = Math.round((lon1 - lon0) / 360);
      const span = lon1 - lon0 - 360 * turns;
      const [from, to] = [meridianAt(lon0), meridianAt(lon1) - MERIDIANS * turns];
      for (let meridian = Math.min(from, to); meridian < Math.max(from, to); meridian++) {
        const fraction = ((meridian + 0.5) / PER_DEGREE - 180 - lon0) / span;
        found[(meridian + MERIDIANS) % MERIDIANS].push(lat0 + fraction * (lat1 - lat0));
      }
    }
  }
  // Antarctica's outline is closed along the edge of the map, which is no coast.
  return found.map((latitudes) => Float32Array.from(latitudes.filter((latitude) => latitude > -89)).sort());
}

/** By Natural Earth's 1:10 million coastline. Lakes count as land. The first call loads it, in about half a second. */
export function isLand(latitude: number, longitude: number): boolean {
  crossings ??= findCrossings();
  const coasts = crossings[Math.floor((wrapLongitude(longitude) + 180) * PER_DEGREE) % MERIDIANS];
  if (!coasts) return false;
  // The North Pole is at sea, so land lies beyond an odd number of coasts.
  let passed = 0;
  while (passed < coasts.length && coasts[coasts.length - 1 - passed] > latitude) passed++;
  return passed % 2 === 1;
}
