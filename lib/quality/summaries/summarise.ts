import type { Database } from '../../records/database';

// Reports read narrow copies of the finished runs, and counts of those by the hour. This keeps both up to date.

/** Small enough to end well within a station's deadline for a query. */
const BATCH = 2000;
export const PICKS = 1_000_000;

const FACTORS = 'simulated, recipe_id, fixture_id, station, socket, fixture_name, lot, operator';
export const TALLY_COLUMNS = `started_at, ${FACTORS}, pass, fail, errors, aborted, units, passed_first, passed_finally`;

const COUNTS = [
  "outcome = 'pass'",
  "outcome = 'fail'",
  "outcome = 'error'",
  "outcome = 'aborted'",
  'is_first',
  "is_first AND outcome = 'pass'",
  'passed_finally',
];

/** Each fact as a tally of one. */
export const factsAsTallies = (where: string): string =>
  `SELECT started_at, ${FACTORS}, ${COUNTS.map((count) => `(${count})::int`).join()} FROM run_facts runs WHERE ${where}`;

/** An attempt is completed when it has passed or failed. An error or an abort says nothing of the unit. */
const ATTEMPTS = `LATERAL (
  SELECT count(*) AS count, (array_agg(id ORDER BY ordinal, touched_at, id))[1] AS first,
    (array_agg(outcome ORDER BY ordinal DESC, touched_at DESC, id DESC))[1] = 'pass' AS passed
  FROM runs attempt WHERE serial = runs.serial AND simulated = runs.simulated AND NOT golden AND outcome IN ('pass', 'fail')
) attempts`;
const IS_FIRST = 'coalesce(attempts.first = runs.id, false)';

const ADD_FACTS = `
  WITH taken AS (
    DELETE FROM unsummarised WHERE place IN (SELECT place FROM unsummarised ORDER BY place LIMIT ${BATCH}) RETURNING run_id
  ), made AS (
    SELECT runs.id, started_at, ${IS_FIRST} AS is_first, ${IS_FIRST} AND attempts.passed AS passed_finally, attempts.count,
      (SELECT count(*) > count(DISTINCT (stage, label)) FROM captures WHERE run_id = runs.id) AS redone,
      date_part('epoch', finished_at - started_at) AS seconds, serial, outcome, cause, ${FACTORS}, measured, errors,
      jsonb_build_object('measurements', coalesce(limits, '[]'), 'poses', coalesce(labels, '[]')) AS shape
    FROM runs, ${ATTEMPTS}, LATERAL (
      SELECT jsonb_agg(jsonb_build_array(name, unit, low, high)) AS limits, string_agg(float8send(coalesce(value, 'NaN')), '') AS measured
      FROM jsonb_to_recordset(measurements) AS one (name text, value float8, unit text, low float8, high float8)
    ) judged, LATERAL (
      SELECT jsonb_agg(label) AS labels,
        string_agg(${[1, 2, 3].map((axis) => `float4send(round("errorMg"[${axis}], 4)::float4)`).join(' || ')}, '') AS errors
      FROM jsonb_to_recordset(residuals) AS one (stage int, label text, role text, "errorMg" numeric[])
      WHERE stage = 0 AND role <> 'sweep' AND "errorMg"[3] IS NOT NULL
    ) posed
    WHERE runs.id = ANY (ARRAY(SELECT run_id FROM taken))
  ), named AS (
    SELECT *, md5(shape::text)::uuid AS shape_id FROM made
  ), shapes AS (
    INSERT INTO run_shapes SELECT DISTINCT ON (shape_id) shape_id, shape FROM named ON CONFLICT DO NOTHING
  ), added AS (
    INSERT INTO run_facts (id, started_at, is_first, passed_finally, redone, pick, seconds, shape_id, serial, outcome, cause, ${FACTORS}, measured, errors)
    SELECT id, started_at, is_first, passed_finally, redone, abs(hashtext(id::text) % ${PICKS}), seconds, shape_id, serial, outcome, cause, ${FACTORS},
      coalesce(measured, ''), coalesce(errors, '')
    FROM named ORDER BY started_at ON CONFLICT DO NOTHING
  )
  SELECT array_agg(DISTINCT date_trunc('hour', started_at)) AS hours, array_agg(serial) FILTER (WHERE count > 1) AS retested FROM named`;

/** A retest changes what is true of its unit's first attempt. */
const REVISE_FACTS = `
  UPDATE run_facts SET is_first = now.is_first, passed_finally = now.is_first AND passed
  FROM (SELECT runs.id, ${IS_FIRST} AS is_first, passed FROM run_facts runs, ${ATTEMPTS} WHERE serial = ANY ($1)) now
  WHERE run_facts.id = now.id AND (run_facts.is_first, passed_finally) <> (now.is_first, now.is_first AND passed)
  RETURNING date_trunc('hour', started_at) AS hour`;

const TALLY = `
  INSERT INTO tallies (${TALLY_COLUMNS})
  SELECT hour, ${FACTORS}, ${COUNTS.map((count) => `count(*) FILTER (WHERE ${count})`).join()}
  FROM (SELECT DISTINCT unnest($1::timestamptz[]) AS hour) hours, unnest(ARRAY[true, false]) source, LATERAL (
    SELECT * FROM run_facts WHERE simulated = source AND started_at >= hour AND started_at < hour + interval '1 hour' OFFSET 0) facts
  GROUP BY hour, ${FACTORS} ORDER BY hour`;

/** Gives whether there was anything to do. */
export async function summariseSome({ pool }: Database): Promise<boolean> {
  if ((await pool.query('SELECT FROM unsummarised ORDER BY place LIMIT 1')).rowCount === 0) return false;
  const client = await pool.connect();
  let failed = true;
  try {
    await client.query("BEGIN; SET LOCAL jit = off; SELECT pg_advisory_xact_lock(hashtextextended('summaries', 0))");
    const [{ hours, retested }] = (await client.query<{ hours: Date[] | null; retested: string[] | null }>(ADD_FACTS))
      .rows;
    const revised = retested ? (await client.query<{ hour: Date }>(REVISE_FACTS, [retested])).rows : [];
    const touched = [...(hours ?? []), ...revised.map(({ hour }) => hour)];
    await client.query('DELETE FROM tallies WHERE started_at = ANY ($1)', [touched]);
    await client.query(TALLY, [touched]);
    await client.query('COMMIT');
    failed = false;
    return true;
  } finally {
    client.release(failed);
  }
}

/** Every report calls this first, so that none is ever behind the records. */
export async function summarise(database: Database): Promise<void> {
  while (await summariseSome(database));
}
