import { type Box, cellsOfBox, DAY_MS, widen } from '../geo/index.ts';
import { findInstrument } from '../missions/index.ts';
import { covers, OUTLINE_REACH_KM } from '../products/index.ts';
import { type Sql, timestamp } from './database.ts';
import { readGranules } from './granule-reader.ts';

export interface Coverage {
  readonly instrument: string;
  readonly firstMs: number;
  readonly lastMs: number;
  readonly scans: number;
  readonly wholeScans: number;
}

export interface StoredOrbit {
  readonly spacecraft: string;
  readonly orbit: number;
  readonly nodeMs: number;
  readonly nodeLongitude: number;
  readonly coverage: readonly Coverage[];
}

export interface OrbitQuery {
  readonly spacecraft?: string;
  readonly orbit?: number;
  readonly instrument?: string;
  /** Orbits with a scan between these. */
  readonly fromMs: number;
  readonly toMs: number;
  readonly box?: Box;
  readonly newestFirst?: boolean;
  readonly after?: Pick<StoredOrbit, 'nodeMs' | 'spacecraft'>;
}

/** `certain` if its summary alone shows that it matches. */
type Candidate = StoredOrbit & { readonly certain: boolean };

function candidates(
  sql: Sql,
  query: OrbitQuery,
  near: readonly number[] | undefined,
  limit: number,
): Promise<Candidate[]> {
  const [direction, beyond] = query.newestFirst ? ['DESC', '<'] : ['ASC', '>'];
  const own = 'c.spacecraft = o.spacecraft AND c.orbit = o.orbit';
  return sql.query(
    `SELECT spacecraft, orbit, node_time AS "nodeMs", node_longitude AS "nodeLongitude", certain,
       (SELECT json_agg(json_build_object('instrument', instrument, 'scans', scans, 'wholeScans', whole_scans,
          'firstMs', round(extract(epoch FROM first_scan) * 1000), 'lastMs', round(extract(epoch FROM last_scan) * 1000))
          ORDER BY instrument) FROM coverage c WHERE ${own}) AS coverage
     FROM orbits o, LATERAL (
       SELECT bool_or(CASE WHEN $7::smallint[] IS NULL THEN first_scan >= $4 OR last_scan <= $5
                           ELSE first_scan >= $4 AND last_scan <= $5 AND cells && $8 END) AS certain
       FROM coverage c
       WHERE ${own} AND ($3::text IS NULL OR instrument = $3) AND last_scan >= $4 AND first_scan <= $5
         AND ($7::smallint[] IS NULL OR cells && $7)
     ) matching
     WHERE certain IS NOT NULL AND ($1::text IS NULL OR spacecraft = $1) AND ($2::integer IS NULL OR orbit = $2)
       AND node_time BETWEEN $6 AND $5 AND ($9::timestamptz IS NULL OR (node_time, spacecraft) ${beyond} ($9, $10))
     ORDER BY node_time ${direction}, spacecraft ${direction} LIMIT $11`,
    [
      query.spacecraft,
      query.orbit,
      query.instrument,
      // No orbit is longer than a day.
      ...[query.fromMs, query.toMs, query.fromMs - DAY_MS].map(timestamp),
      near,
      query.box ? cellsOfBox(query.box, 'inside') : [],
      query.after && timestamp(query.after.nodeMs),
      query.after?.spacecraft,
      limit,
    ],
  );
}

/** Settles a doubtful candidate from its granules. */
async function matches(
  sql: Sql,
  { spacecraft, orbit, coverage }: Candidate,
  query: OrbitQuery,
  cells?: readonly number[],
): Promise<boolean> {
  const { fromMs, toMs, box } = query;
  for (const { instrument } of coverage) {
    const geometry = findInstrument(spacecraft, instrument)?.geometry;
    if (!geometry || (query.instrument ?? instrument) !== instrument) continue;
    for await (const { poses } of readGranules(sql, { spacecraft, instrument, orbit, fromMs, toMs, cells }, [])) {
      if (!box || (poses && covers(geometry, poses, box))) return true;
    }
  }
  return false;
}

/** Orbits in order of their ascending nodes. With a box, only those whose scans within the time span saw part of it. */
export async function searchOrbits(sql: Sql, query: OrbitQuery, limit: number): Promise<StoredOrbit[]> {
  const near = query.box && cellsOfBox(widen(query.box, OUTLINE_REACH_KM), 'touching');
  const found: StoredOrbit[] = [];
  for (let after = query.after; found.length < limit; ) {
    const wanted = limit - found.length;
    const page = await candidates(sql, { ...query, after }, near, wanted);
    const verdicts = await Promise.all(page.map((orbit) => orbit.certain || matches(sql, orbit, query, near)));
    found.push(...page.filter((_, index) => verdicts[index]));
    if (page.length < wanted) break;
    after = page[page.length - 1];
  }
  return found;
}
