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
import { type Pass, readAgain, readNear } from './granule-reader.ts';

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

/** A sample may be taken this long after its scan starts. */
const LONGEST_SCAN_MS = MINUTE_MS;
const PASSES_AT_ONCE = 32;
const GRANULES_AT_ONCE = 64;

function compareKeys(a: SampleKey, b: SampleKey): number {
  return a[0] - b[0] || a[1].localeCompare(b[1]) || a[2].localeCompare(b[2]) || a[3] - b[3];
}

function hitsIn(granule: Granule, query: SampleQuery): Hit[] {
  const sensor = findInstrument(granule.spacecraft, granule.instrument);
  if (!sensor) return [];
  return sightingsNear(sensor, granule, query, query.radiusKm)
    .map(
      (sighting): Hit => ({
        key: [sighting.timeMs, granule.spacecraft, sensor.id, sighting.sample],
        sensor,
        granule,
        sighting,
      }),
    )
    .filter(
      ({ key }) =>
        key[0] >= query.fromMs && key[0] <= query.toMs && !(query.after && compareKeys(key, query.after) <= 0),
    );
}

async function findHits(sql: Sql, query: SampleQuery, limit: number): Promise<Hit[]> {
  const point = { west: query.longitude, east: query.longitude, south: query.latitude, north: query.latitude };
  const cells = cellsOfBox(widen(point, query.radiusKm + OUTLINE_REACH_KM), 'touching');
  const fromMs = query.fromMs - LONGEST_SCAN_MS;
  let hits: Hit[] = [];
  // Once the page is full, only what starts before its last sample can change it.
  const untilMs = (): number => (hits.length === limit ? hits[limit - 1].key[0] : query.toMs);
  for (let after: (Pass & { first_scan: number }) | undefined; ; ) {
    const passes = await sql.query<Pass & { first_scan: number }>(
      `SELECT spacecraft, instrument, orbit, first_scan FROM coverage
       WHERE cells && $1 AND last_scan >= $2 AND first_scan BETWEEN $3 AND $4
         AND ($5::text IS NULL OR spacecraft = $5) AND ($6::text IS NULL OR instrument = $6)
         AND (first_scan, spacecraft, instrument) > ($3, $7, $8)
       ORDER BY first_scan, spacecraft, instrument LIMIT $9`,
      [
        ...[cells, ...[fromMs, after?.first_scan ?? fromMs - 2 * DAY_MS, untilMs()].map(timestamp)],
        ...[query.spacecraft, query.instrument, after?.spacecraft ?? '', after?.instrument ?? '', PASSES_AT_ONCE],
      ],
    );
    for (const granule of await readNear(sql, passes, cells, fromMs, untilMs())) {
      const found = granule.timesMs[0] <= untilMs() ? hitsIn(granule, query) : [];
      if (found.length > 0) hits = [...hits, ...found].sort((a, b) => compareKeys(a.key, b.key)).slice(0, limit);
    }
    if (passes.length < PASSES_AT_ONCE) return hits;
    after = passes[passes.length - 1];
  }
}

/** Everything measured near a place, in time order. Values are read only for the granules that have a sample there. */
export async function searchSamples(sql: Sql, query: SampleQuery, limit: number): Promise<Sample[]> {
  const hits = await findHits(
    sql,
    { ...query, fromMs: Math.max(query.fromMs, query.after?.[0] ?? query.fromMs) },
    limit,
  );
  const granules = [...new Set(hits.map(({ granule }) => granule))];
  const samples = new Map<Hit, Sample | undefined>();
  for (let first = 0; first < granules.length; first += GRANULES_AT_ONCE) {
    const whole = await readAgain(sql, granules.slice(first, first + GRANULES_AT_ONCE));
    for (const hit of hits) {
      const granule = whole.get(hit.granule);
      if (granule) samples.set(hit, sampleOf(hit.sensor, granule, hit.sighting));
    }
  }
  return hits.flatMap((hit) => samples.get(hit) ?? []);
}
