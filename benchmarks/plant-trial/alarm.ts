import { BASELINE_UNITS, RECENT_UNITS } from '@/lib/quality/fixtures/pose-drift';
import type { Database } from '@/lib/records/database';

/**
 * Gives a fixture the history of a bent pose under one recipe, by the drawing's angles, so that its alarm stands. Seventy
 * runs through the drivers would take longer than the rest of a history, so these hold only the residual that the alarm reads.
 * They are dated long before and long after any other, so that no run of the trial can displace them.
 */
export async function raiseAlarm({ pool }: Database, fixture: string, recipe: string): Promise<void> {
  await pool.query(
    `INSERT INTO runs (id, serial, simulated, golden, recipe_id, station, socket, fixture_name, software_version,
       started_at, finished_at, status, memory, outcome, fit, residuals)
     SELECT gen_random_uuid(), concat_ws('-', $1::text, $2::text, n), true, false, recipe, 'earlier', '1', $1, '',
       at, at, 'finished', 'untouched', 'pass', '{}', jsonb_build_array(jsonb_build_object(
         'stage', 0, 'label', '1', 'role', 'fit', 'errorMg', ARRAY[CASE WHEN n > $3 THEN 9 ELSE 0 END + n % 3 * 0.1, 0, 0]))
     FROM generate_series(1, $3::int + $4::int) n, (SELECT min(id) AS recipe FROM recipes WHERE name = $2) first,
       LATERAL (SELECT now() + CASE WHEN n > $3 THEN 1 ELSE -1 END * interval '50 years'
         + abs(hashtext($1)) % 100000 * interval '1 hour' AS at) dated`,
    [fixture, recipe, BASELINE_UNITS, RECENT_UNITS],
  );
}
