import { phrase } from '../core/phrase';
import { SpokenError } from '../core/spoken';
import type { Database } from '../records/database';
import type { RunFilter } from '../records/filter';
import { countRuns } from '../records/runs/list';

/** Counts no further than the limit, so that the refusal is quick. Gives the count. */
export async function requireAtMost(
  database: Database,
  filter: RunFilter,
  most: number,
  what: string,
): Promise<number> {
  const count = await countRuns(database, filter, most);
  if (count > most) throw new SpokenError('too-large', phrase('export.tooManyRuns', { what: { word: what }, most }));
  return count;
}
