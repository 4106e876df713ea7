import { randomBytes, randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { Random } from '@/hardware/simulator/world/random';
import { VERSION } from '../../installation';
import { summarise } from '../../quality/summaries/summarise';
import { DEFAULT_RECIPE } from '../../recipes/built-in';
import { CUBE_RECIPE } from '../../recipes/mma8451';
import { commit, type Database } from '../../records/database';
import { saveDisposition } from '../../records/dispositions/save';
import { saveFixture } from '../../records/fixtures/save';
import { findRecipe } from '../../records/recipes/find';
import { saveRecipe } from '../../records/recipes/save';
import { insertCaptures } from '../../records/runs/save';
import { planPlant, type Incident } from './plan';
import { playPlant, type PlayedRun } from './play';

const BATCH = 100;
const ACTOR = { name: 'demo', simulated: true };
const GOLDEN_TOLERANCE_MG = 5;
export const FIRST_START_DAYS = 14;

export interface HistoryOptions {
  days: number;
  seed: number;
  /** Nothing goes wrong. */
  steady?: boolean;
  signal?: AbortSignal;
}

type Pending = PlayedRun & { id: string; fixture_id: number | null };

const OPENED =
  'id, serial, simulated, golden, recipe_id, station, socket, fixture_name, fixture_id, lot, operator, software_version, started_at';
const CLOSED = [
  'finished_at',
  'memory',
  'outcome',
  'cause',
  'message',
  'message_phrase',
  'measurements',
  'residuals',
  'fit',
  'coefficients',
  'offset_registers',
  'block',
];

/** A finished run takes no captures, so each is opened, given them, and then finished, as at a station. */
function saveRuns(database: Database, recipeId: number, runs: Pending[]): Promise<void> {
  const rows = runs.map(({ captures: _captures, ...run }) => ({
    measurements: [],
    residuals: [],
    coefficients: [],
    ...run,
    message_phrase: run.messagePhrase,
    simulated: true,
    recipe_id: recipeId,
    fixture_name: run.fixture,
    lot: run.golden ? null : run.lot,
    software_version: VERSION,
    started_at: new Date(run.startMs),
    finished_at: new Date(run.startMs + 1000 * run.seconds),
    offset_registers: run.offsetRegisters ?? [],
    block: run.block && `\\x${Buffer.from(run.block).toString('hex')}`,
  }));
  const given = 'json_populate_recordset(NULL::runs, $1::text::json) given';
  const opened = rows.map((row) => ({ ...row, fit: null, measurements: null, residuals: null }));
  return commit(database, async (transaction) => {
    await transaction.$executeRawUnsafe(
      `INSERT INTO runs (${OPENED}, status, memory) SELECT ${OPENED}, 'active', 'untouched' FROM ${given}`,
      JSON.stringify(opened),
    );
    await insertCaptures(
      transaction,
      runs.flatMap(({ id, captures }) => captures.map((capture) => ({ ...capture, runId: id }))),
    );
    await transaction.$executeRawUnsafe(
      `UPDATE runs SET status = 'finished', ${CLOSED.map((name) => `${name} = given.${name}`).join()} FROM ${given} WHERE runs.id = given.id`,
      JSON.stringify(rows),
    );
  });
}

/** The plant's parts and limits are the built-in recipe's. Where that has been changed, it has a copy of its own. */
async function recipeIdFor(database: Database): Promise<number> {
  const { id, definition } = await findRecipe(database, DEFAULT_RECIPE, 'simulated');
  return isDeepStrictEqual(definition, CUBE_RECIPE)
    ? id
    : (await saveRecipe(database, ACTOR, { ...CUBE_RECIPE, name: 'demo-cube' })).id;
}

/** Writes a simulated plant's history into the records. Gives its first station, and what went wrong. */
export async function playHistory(
  database: Database,
  { days, seed, steady = false, signal }: HistoryOptions,
): Promise<{ station: string; incidents: Incident[] }> {
  const recipeId = await recipeIdFor(database);
  const plan = planPlant(days, randomBytes(2).toString('hex').toUpperCase(), new Random('plan', seed), steady);
  const surveyIds = new Map<string, number>();
  const golden = new Set<string>();
  let pending: Pending[] = [];
  let saving: Promise<unknown> = Promise.resolve();
  const save = async (): Promise<void> => {
    await saving;
    // Postgres takes one batch while the next is being made.
    saving = saveRuns(database, recipeId, pending);
    saving.catch(() => undefined);
    pending = [];
  };
  for (const event of playPlant(plan, CUBE_RECIPE, seed)) {
    await setImmediate();
    if (signal?.aborted) break;
    if ('survey' in event) {
      const { fixture: name, survey } = event;
      surveyIds.set(name, (await saveFixture(database, ACTOR, { name, simulated: true, survey })).id);
      continue;
    }
    const { run } = event;
    if (run.golden && golden.size < golden.add(run.serial).size) {
      const decision = {
        scope: 'unit',
        subject: run.serial,
        simulated: true,
        state: 'golden',
        reason: 'Simulated gauge study',
      } as const;
      await saveDisposition(database, ACTOR, { ...decision, toleranceMg: GOLDEN_TOLERANCE_MG }, new Date(run.startMs));
    }
    if (pending.length === BATCH || pending.some(({ serial }) => serial === run.serial)) await save();
    pending.push({ ...run, id: randomUUID(), fixture_id: surveyIds.get(run.fixture) ?? null });
  }
  await save();
  await saving;
  await summarise(database);
  return { station: plan.places[0].station, incidents: plan.incidents };
}
