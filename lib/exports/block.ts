import { z } from 'zod';
import { PlumblineError } from '../errors';
import type { Database } from '../records/database';
import type { RunFilter } from '../records/filter';
import { select } from '../records/query';
import { whereSql } from '../records/runs/sql';

/** The bytes that one unit was last given. */
export async function* toBlock(database: Database, filter: RunFilter): AsyncGenerator<Uint8Array> {
  const written = `FROM runs WHERE outcome = 'pass' AND block IS NOT NULL AND ${whereSql(filter)}`;
  const [last] = await select(
    database,
    z.object({ block: z.instanceof(Uint8Array), others: z.boolean() }),
    `
    SELECT block, EXISTS (SELECT ${written} AND (serial, simulated) <> (last.serial, last.simulated)) AS others
    FROM (SELECT block, serial, simulated ${written} ORDER BY started_at DESC LIMIT 1) last`,
  );
  if (!last)
    throw new PlumblineError(
      'not-found',
      'No run that passed and has a block matches. A tilt curve and a golden check have none.',
    );
  if (last.others)
    throw new PlumblineError('bad-input', 'A block belongs to one unit, and more than one matches. Name one serial.');
  yield last.block;
}
