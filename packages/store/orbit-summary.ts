import type { Sql } from './database.ts';

/** Rewrites the `orbits` and `coverage` rows of some orbits from their granules. */
export async function summariseOrbits(sql: Sql, spacecraft: string, orbits: readonly number[]): Promise<void> {
  if (orbits.length === 0) return;
  const scope = 'spacecraft = $1 AND orbit = ANY($2)';
  const values = [spacecraft, [...new Set(orbits)]];
  await sql.query(`WITH gone AS (DELETE FROM coverage WHERE ${scope}) DELETE FROM orbits WHERE ${scope}`, values);
  await sql.query(
    `WITH own AS (
       SELECT orbit, instrument, first_scan, last_scan, node_time, node_longitude, cells,
         cardinality(offsets_ms) AS scans, whole_scans
       FROM granules WHERE ${scope}
     ), touched AS (
       SELECT orbit, instrument, array_agg(cell ORDER BY cell) AS cells
       FROM (SELECT DISTINCT orbit, instrument, unnest(cells) AS cell FROM own) each_once GROUP BY orbit, instrument
     ), nodes AS (
       INSERT INTO orbits (spacecraft, orbit, node_time, node_longitude)
       SELECT DISTINCT ON (orbit) $1, orbit, node_time, node_longitude FROM own ORDER BY orbit, first_scan, instrument
     )
     INSERT INTO coverage (spacecraft, orbit, instrument, first_scan, last_scan, scans, whole_scans, cells)
     SELECT $1, orbit, instrument, first_scan, last_scan, scans, whole_scans, coalesce(cells, '{}')
     FROM (SELECT orbit, instrument, min(first_scan) AS first_scan, max(last_scan) AS last_scan, sum(scans) AS scans,
             sum(whole_scans) AS whole_scans
           FROM own GROUP BY orbit, instrument) totals
     LEFT JOIN touched USING (orbit, instrument)`,
    values,
  );
}
