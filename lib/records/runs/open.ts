import { randomUUID } from 'node:crypto';
import type { PlumblineError } from '../../errors';
import { phrase, type Phrase } from '../../language/phrase';
import { SpokenError } from '../../language/spoken';
import type { AnyRecipe } from '../../recipes/recipe';
import { commit, takeTurn, type Database, type Transaction } from '../database';
import type { Run as RunRow } from '../generated/client';
import { toStoredRecipe } from '../recipes/find';
import { findRetests } from '../retests/find';
import type { FullRun } from '../run';
import { findRun } from './find';
import { releaseRun } from './release';

/** A station saves or gives up a run well within this, so one that is silent for longer has died. */
const ABANDONED_AFTER_MINUTES = 15;

export interface NewRun {
  serial: string;
  simulated: boolean;
  golden: boolean;
  recipeId: number;
  station: string;
  socket: string;
  fixtureName: string | null;
  fixtureId: number | null;
  lot: string | null;
  operator: string | null;
  softwareVersion: string;
  startedAt: Date;
}

const refuse = (reason: Phrase): PlumblineError => new SpokenError('conflict', reason);

/** Gives the socket the serial's waiting run, parked or unsettled, or else a new one. One socket has a serial at a time. */
export async function openRun(
  database: Database,
  run: NewRun,
  here: { fixture: string | null; maxRetests: number; requireSuited(recipe: AnyRecipe): void },
): Promise<FullRun> {
  const { serial, simulated, station, socket } = run;
  const { id } = await commit(database, async (transaction) => {
    await takeTurn(transaction, `serial ${serial}`);
    const open = await transaction.run.findFirst({ where: { serial, simulated, status: { not: 'finished' } } });
    const waiting = open?.status === 'active' ? await takeOver(transaction, open, run) : open;
    if (!waiting || waiting.status === 'finished') {
      const { counted } = await findRetests(transaction, serial, simulated);
      if (!run.golden && counted > here.maxRetests) throw refuse(phrase('scan.usedUpRetests', { serial }));
      const data = { ...run, id: randomUUID(), status: 'active', memory: 'untouched' };
      return transaction.run.create({ data, select: { id: true } });
    }
    if (waiting.status === 'parked' && run.golden) {
      throw refuse(phrase('scan.goldenButParked', { serial }));
    }
    // The run keeps the survey that it began with, which is of no use on another fixture.
    if (waiting.status === 'parked' && waiting.fixtureName !== here.fixture) {
      throw refuse(phrase('scan.parkedRunFixture', { serial, fixtureName: waiting.fixtureName }));
    }
    here.requireSuited(
      toStoredRecipe(await transaction.recipe.findUniqueOrThrow({ where: { id: waiting.recipeId } })).definition,
    );
    const data = { status: 'active', station, socket, cause: null, message: null };
    return transaction.run.update({ where: { id: waiting.id }, data, select: { id: true } });
  });
  return findRun(database, id);
}

async function takeOver(transaction: Transaction, open: RunRow, { station, socket }: NewRun): Promise<RunRow> {
  const [{ abandoned }] = await transaction.$queryRaw<[{ abandoned: boolean }]>`
    SELECT touched_at < now() - make_interval(mins => ${ABANDONED_AFTER_MINUTES}) AS abandoned
    FROM runs WHERE id = ${open.id}::uuid FOR UPDATE`;
  if (abandoned || (open.station === station && open.socket === socket)) return releaseRun(transaction, open.id);
  throw refuse(
    phrase('scan.beingCalibratedStation', { serial: open.serial, station: open.station, socket: open.socket }),
  );
}
