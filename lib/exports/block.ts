import { phrase } from '../core/phrase';
import { SpokenError } from '../core/spoken';
import { inEnglish } from '../core/voice';
import type { Database } from '../records/database';
import type { RunFilter } from '../records/filter';
import { findLastBlock, overtakenBy } from '../records/runs/standing';

/** The bytes that one unit was last given. */
export async function* toBlock(database: Database, filter: RunFilter): AsyncGenerator<Uint8Array> {
  const last = await findLastBlock(database, filter);
  if (!last) throw new SpokenError('not-found', phrase('export.noBlock'));
  if (last.others) throw new SpokenError('bad-input', phrase('export.blockOfSeveral'));
  yield last.block;
}

/** A block has no room to say that its pass no longer stands, so that goes beside it, and into the file's name. */
export async function blockCaveat(
  database: Database,
  filter: RunFilter,
): Promise<{ warning: string; tag: string } | null> {
  const last = await findLastBlock(database, filter);
  const warning =
    last &&
    !last.others &&
    overtakenBy(last)
      .map((key) => inEnglish(key))
      .join(' ');
  if (!warning) return null;
  return {
    warning,
    tag: last.disposition === 'hold' || last.disposition === 'scrapped' ? last.disposition : 'overtaken',
  };
}
