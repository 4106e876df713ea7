import { z } from 'zod';
import type { Key } from '../../core/phrase';
import type { Database } from '../database';
import type { RunFilter } from '../filter';
import { select } from '../query';
import { runSummarySchema } from '../run';
import { literal, whereSql } from './sql';

// What is true of a run's unit now, as SQL on the table `runs`. It goes wherever the run goes.

export const DISPOSITION_SQL = '(standing_of(runs.serial, NULL, runs.simulated)).state';

const overtakes = (later: string, run: string): string => `
  ${later}.serial = runs.serial AND ${later}.simulated = runs.simulated AND NOT ${later}.golden AND ${later}.status = 'finished'
  AND (${later}.outcome IN ('pass', 'fail') OR ${later}.memory <> 'untouched')
  AND (${later}.ordinal, ${later}.touched_at) > (${run}.ordinal, ${run}.touched_at)`;

/**
 * Of the unit's latest later run that judged it or touched its memory. It has no ORDER BY: an export forbids sorts, so Postgres
 * would walk every run in that order, for each row.
 */
export const LATER_OUTCOME_SQL = `(
  SELECT min(later.outcome) FROM runs later
  WHERE ${overtakes('later', 'runs')} AND NOT EXISTS (SELECT FROM runs latest WHERE ${overtakes('latest', 'later')}))`;

/** Release 1 kept only 16 digits in the column `coefficients`. The fit has always had them all. */
export const COEFFICIENTS_SQL = `coalesce(
  (runs.fit #> '{calibration,coefficients}') || coalesce(runs.compass #> '{fit,calibration,coefficients}', '[]'),
  runs.curve -> 'coefficients', '[]')`;

const nowSchema = runSummarySchema.pick({ runId: true, disposition: true, laterOutcome: true, coefficients: true });
export type RunNow = z.infer<typeof nowSchema>;

/** Gives each row what its own columns cannot say. */
export async function withStandings<Row extends { id: string }>(
  database: Database,
  rows: Row[],
): Promise<(Row & RunNow)[]> {
  if (rows.length === 0) return [];
  const found = await select(
    database,
    nowSchema,
    `SELECT id AS "runId", ${DISPOSITION_SQL} AS disposition, ${LATER_OUTCOME_SQL} AS "laterOutcome",
       ${COEFFICIENTS_SQL} AS coefficients
     FROM runs WHERE id IN (${rows.map(({ id }) => literal(id)).join()})`,
  );
  const byId = new Map(found.map((now) => [now.runId, now]));
  return rows.map((row) => ({ ...row, ...(byId.get(row.id) as RunNow) }));
}

/** Why a pass no longer stands for its unit. Empty if it does. */
export function overtakenBy({ disposition, laterOutcome }: Pick<RunNow, 'disposition' | 'laterOutcome'>): Key[] {
  const reasons: (Key | false)[] = [
    disposition === 'hold' && 'runs.unitHold',
    disposition === 'scrapped' && 'runs.unitScrapped',
    laterOutcome === 'pass' && 'runs.laterRunUnit',
    laterOutcome === 'fail' && 'runs.laterRunUnitFailed',
    (laterOutcome === 'error' || laterOutcome === 'aborted') && 'runs.laterRunChanged',
  ];
  return reasons.filter((text) => text !== false);
}

/** The run whose block an export gives: the last that passed. */
export async function findLastBlock(
  database: Database,
  filter: RunFilter,
): Promise<(RunNow & { block: Uint8Array; others: boolean }) | undefined> {
  const written = `FROM runs WHERE outcome = 'pass' AND block IS NOT NULL AND ${whereSql(filter)}`;
  const rows = await select(
    database,
    z.object({ id: z.string(), block: z.instanceof(Uint8Array), others: z.boolean() }),
    `SELECT id, block, EXISTS (SELECT ${written} AND (serial, simulated) <> (last.serial, last.simulated)) AS others
     FROM (SELECT id, block, serial, simulated ${written} ORDER BY ordinal DESC, touched_at DESC LIMIT 1) last`,
  );
  return (await withStandings(database, rows))[0];
}
