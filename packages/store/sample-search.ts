import { cellsOfBox, DAY_MS, MINUTE_MS, type Place, widen } from '../geo/index.ts';
import { findInstrument } from '../missions/index.ts';
import {
  type Granule,
  OUTLINE_REACH_KM,
  type Sample,
  type Sensor,
  type Sighting,
  sampleOf,
  sightingsNear,
} from '../products/index.ts';
import { type Sql, timestamp } from './database.ts';
import { readGranules } from './granule-reader.ts';

/** The order of samples, and so also a place to resume from. */
export type SampleKey = readonly [timeMs: number, spacecraft: string, instrument: string, sample: number];

export interface SampleQuery extends Place {
  readonly radiusKm: number;
  readonly fromMs: number;
  readonly toMs: number;
  readonly spacecraft?: string;
  readonly instrument?: string;
  readonly after?: SampleKey;
}

interface Hit {
  readonly key: SampleKey;
  readonly sensor: Sensor;
  readonly granule: Granule;
  readonly sighting: Sighting;
}

interface Pass {
  readonly spacecraft: string;
  readonly instrument: string;
  readonly orbit: number;
  readonly first_scan: number;
}

/** A sample may be taken this long after its scan starts. */
const LONGEST_SCAN_MS = MINUTE_MS;
const PASSES_AT_ONCE = 16;

function compareKeys(a: SampleKey, b: SampleKey): number {
  return a[0] - b[0] || a[1].localeCompare(b[1]) || a[2].localeCompare(b[2]) || a[3] - b[3];
}

/** One instrument's samples near the place on one orbit: at least the first `limit` of them. */
async function hitsOn(
  sql: Sql,
  pass: Pass,
  query: SampleQuery,
  cells: readonly number[],
  limit: number,
): Promise<Hit[]> {
  const sensor = findInstrument(pass.spacecraft, pass.instrument);
  const hits: Hit[] = [];
  if (!sensor) return hits;
  for await (const granule of readGranules(
    sql,
    { ...pass, cells, fromMs: query.fromMs - LONGEST_SCAN_MS, toMs: query.toMs },
    [],
  )) {
    for (const sighting of sightingsNear(sensor, granule, query, query.radiusKm)) {
      const key: SampleKey = [sighting.timeMs, pass.spacecraft, pass.instrument, sighting.sample];
      const inTime = sighting.timeMs >= query.fromMs && sighting.timeMs <= query.toMs;
      if (inTime && !(query.after && compareKeys(key, query.after) <= 0)) hits.push({ key, sensor, granule, sighting });
    }
    if (hits.length >= limit) break;
  }
  return hits;
}

/** Fetches the values, which finding the samples did not need. */
async function withValues(sql: Sql, { granule, sensor }: Hit): Promise<Granule | undefined> {
  const [firstMs] = granule.timesMs;
  const query = { spacecraft: granule.spacecraft, instrument: sensor.id, fromMs: firstMs, toMs: firstMs };
  for await (const found of readGranules(
    sql,
    query,
    sensor.channels.map(({ name }) => name),
  )) {
    if (found.frameTimeMs === granule.frameTimeMs) return found;
  }
  return undefined;
}

/** Everything measured near a place, in time order. */
export async function searchSamples(sql: Sql, given: SampleQuery, limit: number): Promise<Sample[]> {
  const query = { ...given, fromMs: Math.max(given.fromMs, given.after?.[0] ?? given.fromMs) };
  const point = { west: query.longitude, east: query.longitude, south: query.latitude, north: query.latitude };
  const cells = cellsOfBox(widen(point, query.radiusKm + OUTLINE_REACH_KM), 'touching');
  let hits: Hit[] = [];
  for (let after: Pass | undefined; ; ) {
    // Once the page is full, only a pass that starts before its last sample can change it.
    const untilMs = hits.length === limit ? hits[limit - 1].key[0] : query.toMs;
    const passes = await sql.query<Pass>(
      `SELECT spacecraft, instrument, orbit, first_scan FROM coverage
       WHERE cells && $1 AND last_scan >= $2 AND first_scan BETWEEN $3 AND $4
         AND ($5::text IS NULL OR spacecraft = $5) AND ($6::text IS NULL OR instrument = $6)
         AND (first_scan, spacecraft, instrument) > ($3, $7, $8)
       ORDER BY first_scan, spacecraft, instrument LIMIT $9`,
      [
        cells,
        ...[query.fromMs - LONGEST_SCAN_MS, after?.first_scan ?? query.fromMs - 2 * DAY_MS, untilMs].map(timestamp),
        query.spacecraft,
        query.instrument,
        after?.spacecraft ?? '',
        after?.instrument ?? '',
        PASSES_AT_ONCE,
      ],
    );
    const found = await Promise.all(passes.map((pass) => hitsOn(sql, pass, query, cells, limit)));
    hits = [...hits, ...found.flat()].sort((a, b) => compareKeys(a.key, b.key)).slice(0, limit);
    if (passes.length < PASSES_AT_ONCE) break;
    after = passes[passes.length - 1];
  }
  const loading = new Map<Granule, Promise<Granule | undefined>>();
  const samples = hits.map(async (hit) => {
    if (!loading.has(hit.granule)) loading.set(hit.granule, withValues(sql, hit));
    const granule = await loading.get(hit.granule);
    return granule && sampleOf(hit.sensor, granule, hit.sighting);
  });
  return (await Promise.all(samples)).filter((sample) => sample !== undefined);
}
