import { fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { largest, mean } from '@/lib/calibration/maths/statistics';
import { BUILT_IN_RECIPES } from '@/lib/recipes/built-in';
import { openRecords } from '@/lib/records/postgres/open';
import { inScratchFolder, table, target } from '../report';
import { combinations, CONSOLE_IMU } from './combinations';
import type { Finding, Shift } from './trial';

const UNITS = Number(process.env.PLUMBLINE_TRIAL_UNITS ?? 20_000);
const SHORT_SHIFT = 8;
const LONG_SHIFT = 20;
const SHIFTS_A_BUILT_IN = 10;
const MOST_RATIO = 3;

async function work(shifts: Shift[]): Promise<Finding[]> {
  const findings: Finding[] = [];
  await inScratchFolder(async (folder) => {
    const { url, close } = await openRecords(folder, undefined);
    const worker = async (): Promise<void> => {
      const child = fork(path.join(import.meta.dirname, 'worker.ts'), [url], {
        execArgv: [...process.execArgv, '--max-semi-space-size=64'],
      });
      const died = once(child, 'exit').then(() => Promise.reject(new Error('A process of the trial died.')));
      for (let shift; (shift = shifts.shift());) {
        child.send(shift);
        const [found] = (await Promise.race([once(child, 'message'), died])) as [Finding[]];
        findings.push(...found);
        if (process.env.PLUMBLINE_TRIAL_LOG)
          fs.appendFileSync(process.env.PLUMBLINE_TRIAL_LOG, found.map((one) => `${JSON.stringify(one)}\n`).join(''));
      }
      child.send({ recipe: null });
      await died.catch(() => undefined);
    };
    await Promise.all(Array.from({ length: os.availableParallelism() }, worker)).finally(close);
  });
  return findings;
}

const percent = <T>(items: T[], test: (item: T) => boolean): number =>
  100 * mean(items.map((one) => Number(test(one))));
const ratiosOf = (findings: Finding[]): number[] => findings.flatMap(({ ratio }) => ratio ?? []);
const isPass = ({ outcome }: Finding): boolean => outcome === 'pass';

function show(findings: Finding[], groupOf: (finding: Finding) => string): void {
  const rows = [...new Set(findings.map(groupOf))].sort().map((name) => {
    const group = findings.filter((one) => groupOf(one) === name);
    const ratios = ratiosOf(group);
    const errors = ratios.length ? [percent(ratios, (ratio) => ratio <= 1), largest(ratios)] : ['', ''];
    const swapped = group.filter((one) => one.swapped).length;
    return [name, `${group.length}`, percent(group, isPass), percent(group, (one) => one.redone), ...errors, swapped];
  });
  table([['', 'units', '% pass', '% redo', '% within', 'worst ratio', 'swapped'], ...rows]);
}

/**
 * Every unit meets a mishap. A quarter of the units at most are shared among all the combinations, and the rest go to the
 * recipes that are the quickest to simulate. The stride spreads a short trial over the whole list.
 */
function mishapShifts(): Shift[] {
  const recipes = combinations();
  const quick = BUILT_IN_RECIPES.filter(({ name, store }) => name.startsWith('mma8451') && store);
  // A thermal run takes three times as long.
  const turns = [...quick, ...quick.filter((one) => !('thermal' in one && one.thermal))];
  const stride = recipes.length % 101 === 0 ? 103 : 101;
  const shifts: Shift[] = [];
  for (let seed = 0, units = 0; units < UNITS; seed++) {
    const isShort = seed < recipes.length;
    const count = isShort ? Math.max(1, Math.floor(UNITS / 4 / recipes.length)) : LONG_SHIFT;
    const recipe = isShort ? recipes[(seed * stride) % recipes.length] : turns[seed % turns.length];
    const surveyed = seed % (isShort ? 10 : 4) === 0;
    shifts.push({ recipe, seed, units: new Array<'any'>(count).fill('any'), surveyed });
    units += count;
  }
  return shifts;
}

export async function mishaps(): Promise<void> {
  const findings = await work(mishapShifts());
  console.log(`       ${findings.length} units, of ${new Set(findings.map(({ recipe }) => recipe)).size} recipes`);
  show(findings, ({ mishap }) => `${mishap}`);
  const ratios = ratiosOf(findings);
  const wrong = findings.filter(({ ratio, swapped }) => swapped || (ratio ?? 0) > MOST_RATIO);
  for (const one of wrong.slice(0, 20)) console.log(`       ${JSON.stringify(one)}`);
  target('Passes with over three times their stated error', ratios.filter((one) => one > MOST_RATIO).length, null, 0);
  target(
    'Passes within their stated error, %',
    percent(ratios, (ratio) => ratio <= 1),
    93,
    null,
  );
  target('Swapped units that passed or were locked', findings.filter(({ swapped }) => swapped).length, null, 0);
}

/** Each built-in recipe is run once to count its prompts, and then has a unit swapped at each of them in turn. */
export async function swaps(): Promise<void> {
  const recipes = [...BUILT_IN_RECIPES, CONSOLE_IMU];
  const counted = await work(recipes.map((recipe, seed) => ({ recipe, seed, units: [null], surveyed: false })));
  const findings = await work(
    recipes.map((recipe, seed) => {
      const prompts = counted.find((one) => one.recipe === recipe.name)?.prompts ?? 0;
      return { recipe, seed, units: Array.from({ length: prompts }, (_, prompt) => prompt), surveyed: false };
    }),
  );
  show(findings, ({ recipe }) => recipe);
  const wrong = findings.filter(({ swapped }) => swapped);
  for (const one of wrong) console.log(`       ${JSON.stringify(one)}`);
  target(`Swapped units that passed or were locked, in ${findings.length} swaps`, wrong.length, null, 0);
}

/** The built-in recipes in the rough world, with an operator who makes no mistake. */
export async function careful(): Promise<void> {
  const findings = await work(
    Array.from({ length: SHIFTS_A_BUILT_IN * BUILT_IN_RECIPES.length }, (_, seed) => ({
      recipe: BUILT_IN_RECIPES[Math.floor(seed / SHIFTS_A_BUILT_IN)],
      seed,
      units: new Array<null>(SHORT_SHIFT).fill(null),
      surveyed: seed % 2 === 0,
    })),
  );
  show(findings, ({ recipe }) => recipe);
  for (const { serial, recipe, message } of findings.filter((one) => !isPass(one)))
    console.log(`       ${serial}, ${recipe}: ${message}`);
  target('Pass at the first attempt, %', percent(findings, isPass), 98, null);
  target(
    'Asked to redo a pose, %',
    percent(findings, ({ redone }) => redone),
    null,
    2,
  );
  target(
    'Within their stated error, %',
    percent(ratiosOf(findings), (ratio) => ratio <= 1),
    93,
    null,
  );
}
