import { randomInt } from 'node:crypto';
import { z } from 'zod';
import { ADAPTER_NAMES } from '@/hardware/adapters/catalogue';
import { WORLD_NAMES } from '@/hardware/simulator/world/world';
import { median } from '@/lib/calibration/maths/statistics';
import { PlumblineError } from '@/lib/core/errors';
import { counted, figure } from '@/lib/core/voice';
import { DEFAULT_RECIPE } from '@/lib/recipes/built-in';
import type { Database } from '@/lib/records/database';
import { streamRecords } from '@/lib/records/runs/list';
import { runDemo } from '@/lib/simulation/demo';
import { playHistory } from '@/lib/simulation/plant/history';
import { asJson, writeOut } from '../files';
import { parseOptions, seedOption, wholeNumber, WrongCall } from '../options';
import { checkRecipeFile, chooseRecipe } from '../products';
import { withRecords } from '../records';

const optionsSchema = z.object({
  units: wholeNumber(1, 100_000),
  recipe: z.string().default(DEFAULT_RECIPE),
  seed: seedOption.optional(),
  automated: z.boolean().optional(),
  adapter: z.enum(ADAPTER_NAMES).optional(),
  world: z.enum(WORLD_NAMES).optional(),
  careless: z.boolean().optional(),
  data: z.string().optional(),
});

/** Reads back from the records what the survey did for the units that passed. */
async function* beforeAndAfter(database: Database, station: string): AsyncGenerator<string> {
  const groups = { Before: [] as number[][], After: [] as number[][] };
  for await (const { fixtureVersion, fit, residuals } of streamRecords(database, { station, outcome: 'pass' })) {
    const checkMg = Math.max(
      ...residuals.filter(({ role }) => role === 'check').map(({ lengthMg }) => Math.abs(lengthMg)),
    );
    if (checkMg >= 0)
      groups[fixtureVersion === null ? 'Before' : 'After'].push([checkMg, fit?.uncertainty.worstVectorMg ?? NaN]);
  }
  if (groups.Before.length === 0 || groups.After.length === 0) return;
  for (const [when, runs] of Object.entries(groups)) {
    const [checkMg, worstMg] = [0, 1].map((i) => figure(median(runs.map((run) => run[i]))));
    yield `${when} the fixture's survey: check poses off by ${checkMg} mg in length, predicted worst error ${worstMg} mg (medians of ${runs.length}).`;
  }
}

const historySchema = z.strictObject(
  {
    days: wholeNumber(2, 365),
    seed: seedOption.optional(),
    steady: z.boolean().optional(),
    json: z.boolean().optional(),
    data: z.string().optional(),
  },
  { error: 'goes with --seed, --steady, --json and --data alone' },
);

async function history(given: unknown): Promise<void> {
  const { days, seed = randomInt(2 ** 31), steady, json, data } = parseOptions(historySchema, given);
  await withRecords(data, async ({ database }, signal) => {
    const { incidents } = await playHistory(database, { days, seed, steady, signal });
    if (signal.aborted) throw new PlumblineError('aborted', 'Stopped early. The finished runs are in the records.');
    const summary = `${days} days of a simulated plant, seed ${seed}, with ${counted(incidents.length, 'incident')} to find.\n`;
    await writeOut(json ? asJson({ incidents }) : [summary]);
  });
}

export async function demo(given: object): Promise<void> {
  if ('days' in given) return history(given);
  if (!('units' in given) || 'json' in given || 'steady' in given)
    throw new WrongCall('Give --units, or else --days. --json and --steady go with --days.');
  const { units, recipe: wanted, seed = randomInt(2 ** 31), data, ...rig } = parseOptions(optionsSchema, given);
  await checkRecipeFile(wanted);
  await withRecords(data, async ({ database }, signal) => {
    const recipe = await chooseRecipe(database, wanted, true);
    const counts = new Map<string, number>();
    const station = await runDemo(database, {
      ...rig,
      units,
      recipe,
      seed,
      signal,
      onUnit({ serial, outcome, status, message }, index) {
        const word = outcome ?? status;
        counts.set(word, (counts.get(word) ?? 0) + 1);
        if (outcome !== 'pass') console.error(`${serial} ${word}: ${message}`);
        if ((index + 1) % 100 === 0) console.error(`${index + 1} of ${units} units…`);
      },
    });
    console.log(
      `Station ${station}, ${recipe}, seed ${seed}: ${[...counts].map(([word, count]) => `${count} ${word}`).join(', ')}.`,
    );
    for await (const line of beforeAndAfter(database, station)) console.log(line);
    if (signal.aborted) throw new PlumblineError('aborted', 'Stopped early. The finished runs are in the records.');
  });
}
