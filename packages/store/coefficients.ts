import type { Replacements } from '../missions/index.ts';
import { digestOf, type Sql, timestamp } from './database.ts';

/** Which coefficients hold for a spacecraft's major frames in a span. The latest such choice wins. */
export interface CoefficientChoice {
  readonly spacecraft: string;
  readonly firstMs: number;
  readonly lastMs: number;
  /** Null for the built-in ones. */
  readonly replacements: Replacements | null;
}

const COLUMNS = 'spacecraft, first_time AS "firstMs", last_time AS "lastMs", replacements';

/** What products record: the name, and enough of a digest to tell two files of one name apart. */
export function labelOf(replacements: Replacements): string {
  return `${replacements.name}@${digestOf([replacements.instruments]).toString('hex').slice(0, 8)}`;
}

export async function storeChoice(
  sql: Sql,
  { spacecraft, firstMs, lastMs, replacements }: CoefficientChoice,
): Promise<void> {
  await sql.query(
    'INSERT INTO coefficient_choices (spacecraft, first_time, last_time, label, replacements) VALUES ($1, $2, $3, $4, $5)',
    [
      spacecraft,
      timestamp(firstMs),
      timestamp(lastMs),
      replacements && labelOf(replacements),
      replacements && JSON.stringify(replacements),
    ],
  );
}

/** Those that touch a span, latest first. */
export function choicesIn(sql: Sql, spacecraft: string, firstMs: number, lastMs: number): Promise<CoefficientChoice[]> {
  return sql.query(
    `SELECT ${COLUMNS} FROM coefficient_choices WHERE spacecraft = $1 AND last_time >= $2 AND first_time <= $3 ORDER BY id DESC`,
    [spacecraft, timestamp(firstMs), timestamp(lastMs)],
  );
}

export function allChoices(sql: Sql): Promise<CoefficientChoice[]> {
  return sql.query(`SELECT ${COLUMNS} FROM coefficient_choices ORDER BY id`);
}

export async function replacementsLabelled(sql: Sql, label: string): Promise<Replacements | undefined> {
  const [row] = await sql.query<{ replacements: Replacements }>(
    'SELECT replacements FROM coefficient_choices WHERE label = $1 LIMIT 1',
    [label],
  );
  return row?.replacements;
}
