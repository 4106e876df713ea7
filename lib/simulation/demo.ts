import { randomBytes } from 'node:crypto';
import type { AdapterName } from '@/hardware/adapters/catalogue';
import { Random } from '@/hardware/simulator/world/random';
import type { WorldName } from '@/hardware/simulator/world/world';
import { VirtualClock } from '../core/clock';
import type { AnyRecipe, Recipe } from '../recipes/recipe';
import type { Database } from '../records/database';
import { findRecipe } from '../records/recipes/find';
import { planPoses } from '../station/capture/pose-plan';
import { usesProgrammer } from '../station/socket/suited';
import type { RunResult } from '../station/socket/view';
import { canSurvey } from '../station/survey';
import { CarelessOperator } from './careless';
import { defectsOf } from './defects';
import { MISHAPS, mishapsFor } from './mishaps';
import { playSurvey, playUnit, serialLike } from './play';
import { openSimulatedStation } from './station';

/** One unit in each run of this many has a defect, at a random place, so that even a short demo has its share. */
const DEFECT_PERIOD = 10;
/** The fixture is surveyed part of the way through, to show it before and after. */
const MOST_BEFORE_SURVEY = 50;
const UNITS_PER_LOT = 50;
const MISHAP_SHARE = 0.2;
const OPERATORS = ['demo-early', 'demo-late'];
const CHANGEOVER_MS = 8000;
/** Upper bounds on simulated time, so that a demo that starts this long ago ends before now. */
const BUDGET_MS = { pose: 2000, soak: 600_000, survey: 200_000, trim: 60_000, mtp: 20_000 };

function budgetMs(recipe: AnyRecipe): number {
  if (recipe.kind === 'angle') return CHANGEOVER_MS + BUDGET_MS.trim;
  const {
    capture,
    thermal = null,
    sweepPoses = 0,
  }: Pick<Recipe, 'capture'> & Partial<Pick<Recipe, 'thermal' | 'sweepPoses'>> = recipe;
  const visitMs =
    CHANGEOVER_MS + (BUDGET_MS.pose + 2000 * capture.seconds) * (planPoses(recipe).length + sweepPoses + 1);
  return (
    (usesProgrammer(recipe) ? BUDGET_MS.mtp : 0) +
    (thermal ? thermal.setpointsC.length * (visitMs + BUDGET_MS.soak) : visitMs)
  );
}

export interface DemoOptions {
  units: number;
  recipe: string;
  seed: number;
  automated?: boolean;
  adapter?: AdapterName;
  world?: WorldName;
  /** The operator has a mishap with one unit in five. */
  careless?: boolean;
  onUnit?: (result: RunResult, index: number) => void;
  signal?: AbortSignal;
}

/**
 * Runs simulated units through the real station code, faster than real time, on a station and fixture of their own.
 * Returns the station's name.
 */
export async function runDemo(database: Database, options: DemoOptions): Promise<string> {
  const { units, recipe, seed, onUnit, signal } = options;
  const { definition } = await findRecipe(database, recipe, 'all');
  const { serial: rule } = definition;
  const onFixture = definition.kind === 'accelerometer' && canSurvey(definition);
  const automated = options.automated || ('sweepPoses' in definition && definition.sweepPoses > 0);
  const unitMs = budgetMs(definition) * (options.careless ? 3 : 1);
  const clock = new VirtualClock(new Date(Date.now() - units * unitMs - BUDGET_MS.survey));
  const batch = randomBytes(3).toString('hex').toUpperCase();
  const name = `demo-${batch}`;
  const station = await openSimulatedStation(database, {
    name,
    clock,
    recipe,
    seed,
    automated,
    adapter: options.adapter,
    world: options.world,
    jigSeed: `demo ${seed}`,
  });
  const random = new Random('demo', seed);
  const surveyAfter = Math.min(Math.ceil(units / 2), MOST_BEFORE_SURVEY);
  let defectAt = 0;
  try {
    for (let index = 0; index < units && !signal?.aborted; index++) {
      if (index === surveyAfter && onFixture) {
        // The lot's name differs from one call to the next, so it must not seed the probe.
        station.hands.nextUnit = { lot: `demo ${seed}` };
        await playSurvey(station);
      }
      if (index % DEFECT_PERIOD === 0) defectAt = index + Math.floor(DEFECT_PERIOD * random.uniform());
      if (index % UNITS_PER_LOT === 0) {
        const lot = index / UNITS_PER_LOT;
        await station.sockets[0].changeSetup({ recipe, lot: `DEMO-${batch}-${lot + 1}`, operator: OPERATORS[lot % 2] });
      }
      const serial = serialLike(rule, `${batch}-${String(index + 1).padStart(4, '0')}`);
      const defect = index === defectAt ? random.pick(defectsOf(definition)) : undefined;
      const unit = { defect, seed: `demo ${seed} ${index}`, lot: `demo ${seed} ${Math.floor(index / UNITS_PER_LOT)}` };
      const result =
        options.careless && random.uniform() < MISHAP_SHARE
          ? await new CarelessOperator(station.hands, clock, definition, random).play(
              serial,
              unit,
              MISHAPS[random.pick(mishapsFor(definition))],
            )
          : await playUnit(station, serial, unit);
      onUnit?.(result, index);
      await clock.sleep(CHANGEOVER_MS * (0.5 + random.uniform() / 2));
    }
  } finally {
    await station.close();
  }
  return name;
}
