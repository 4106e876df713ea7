import { SimulatedUnit } from '@/hardware/simulator/unit';
import { Random } from '@/hardware/simulator/world/random';
import { VirtualClock } from '@/lib/core/clock';
import type { AnyRecipe } from '@/lib/recipes/recipe';
import type { Database } from '@/lib/records/database';
import { saveRecipe } from '@/lib/records/recipes/save';
import { findRun } from '@/lib/records/runs/find';
import { COMMAND_LINE } from '@/lib/roles/roles';
import { CarelessOperator } from '@/lib/simulation/careless';
import { MISHAPS, mishapsFor, swapAtPrompt, type Mishap } from '@/lib/simulation/mishaps';
import { playSurvey, playUnit } from '@/lib/simulation/play';
import { openSimulatedStation } from '@/lib/simulation/station';
import { canSurvey } from '@/lib/station/survey';
import { trueOverStated } from './oracle';
import { Witness } from './witness';

/** One recipe on one fixture, with units of one lot. */
export interface Shift {
  recipe: AnyRecipe;
  seed: number;
  /** A mishap for each unit. Null is a careful operator, `any` is one that suits the recipe, and a number a swap at that prompt. */
  units: (Mishap | 'any' | number | null)[];
  surveyed: boolean;
  automated?: boolean;
}

export interface Finding {
  recipe: string;
  serial: string;
  mishap: Mishap | number | null;
  /** How many prompts its runs showed. */
  prompts: number;
  surveyed: boolean;
  outcome: string | null;
  message: string | null;
  redone: boolean;
  /** Of a unit that passed: its true worst error over the stated one. */
  ratio: number | null;
  /** It passed on the measurements of two units, or a unit was locked that had not been measured. */
  swapped: boolean;
}

/** The same database, which tells of each transaction before it begins. */
function watched(database: Database, onWait: () => void): Database {
  const prisma = new Proxy(database.prisma, {
    get(target, name) {
      if (name === '$transaction') onWait();
      const value: unknown = Reflect.get(target, name);
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
  return { ...database, prisma };
}

/** Runs a shift in the rough world, through the real station, and holds each result to the truth. */
export async function workShift(database: Database, shift: Shift): Promise<Finding[]> {
  const { recipe, seed, automated } = shift;
  const random = new Random('trial', seed);
  const clock = new VirtualClock();
  let operator: CarelessOperator | undefined = undefined;
  const onWait = (): void => {
    if (operator?.hands.socket.view.activity?.prompt.kind === 'working') operator.onDatabaseWait?.();
  };
  await saveRecipe(database, COMMAND_LINE, recipe);
  const options = { name: `trial-${seed}`, recipe: recipe.name, world: 'rough', deadlineMs: 30_000 } as const;
  const station = await openSimulatedStation(watched(database, onWait), { ...options, seed, clock, automated });
  const { hands } = station;
  operator = new CarelessOperator(hands, clock, recipe, random);
  const findings: Finding[] = [];
  try {
    const surveyed = shift.surveyed && recipe.kind === 'accelerometer' && canSurvey(recipe);
    if (surveyed) await playSurvey(station);
    for (const [index, wanted] of shift.units.entries()) {
      const serial = `T${seed}-${index}`;
      const mishap = wanted === 'any' ? random.pick(mishapsFor(recipe)) : wanted;
      const witness = new Witness(hands, 'selfTestMg' in recipe.limits && recipe.limits.selfTestMg !== null);
      const unit = { lot: seed };
      const { runId, outcome, message } = await (mishap !== null
        ? operator.play(serial, unit, typeof mishap === 'number' ? swapAtPrompt(mishap) : MISHAPS[mishap])
        : playUnit(station, serial, unit));
      witness.stop();

      const run = await findRun(database, runId);
      const { measured, locked } = witness;
      const [first] = measured;
      const passed = outcome === 'pass';
      findings.push({
        recipe: recipe.name.startsWith('trial') ? recipe.description : recipe.name,
        serial,
        mishap,
        prompts: witness.prompts,
        surveyed,
        outcome,
        message,
        redone: new Set(run.captures.map(({ stage, label }) => `${stage} ${label}`)).size < run.captures.length,
        ratio: passed && first instanceof SimulatedUnit ? trueOverStated(run, first, hands.bench.jig) : null,
        swapped: (passed && measured.length > 1) || locked.some((one) => one !== first || measured.length > 1),
      });
    }
  } finally {
    await station.close();
  }
  return findings;
}
