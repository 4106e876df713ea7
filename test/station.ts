import { randomUUID } from 'node:crypto';
import { onTestFinished } from 'vitest';
import { VirtualClock } from '../lib/core/clock';
import { builtInRecipe, DEFAULT_RECIPE } from '../lib/recipes/built-in';
import { recipeSchema } from '../lib/recipes/problems';
import { findRecipe } from '../lib/records/recipes/find';
import { saveRecipe } from '../lib/records/recipes/save';
import { findRun } from '../lib/records/runs/find';
import { COMMAND_LINE } from '../lib/roles/roles';
import { playUnit } from '../lib/simulation/play';
import { openSimulatedStation } from '../lib/simulation/station';
import { mustFire } from './hooks';

const QUICK_TURN_MS = 200;

export const unique = (prefix) => `${prefix}-${randomUUID().slice(0, 8)}`;

/** Stores a built-in recipe with some changes, and gives its name. */
export async function recipeLike(database, change, base = DEFAULT_RECIPE) {
  const recipe = { ...structuredClone(builtInRecipe(base)), name: unique('recipe') };
  change(recipe);
  return (await saveRecipe(database, COMMAND_LINE, recipeSchema.parse(recipe))).name;
}

export async function testStation(database, options = {}) {
  const station = await openSimulatedStation(database, {
    name: unique('station'),
    clock: new VirtualClock(),
    seed: 1,
    jigSeed: 1,
    deadlineMs: 2000,
    ...options,
  });
  onTestFinished(() => station.close());
  const {
    hands,
    sockets: [socket],
  } = station;

  // Most of a run's simulated time would go on turning. A gyroscope measures the turns, so it gets them at a hand's pace.
  const { definition } = await findRecipe(database, socket.view.setup.recipe, 'all');
  if (!definition.gyro && !options.atHandsPace) for (const one of station.allHands) one.turnMs = QUICK_TURN_MS;

  /** Acts once, at the first view that passes the test. The test fails if there is none. */
  const when = (test, act, what = String(test)) => {
    const hook = mustFire(what, act);
    const stop = socket.subscribe(({ activity }) => {
      if (!activity || !test(activity)) return;
      stop();
      hook(activity);
    });
  };
  return {
    station,
    socket,
    hands,
    bench: hands.bench,
    when,
    atPose: (label, act) => when(({ prompt }) => prompt.label === label, act, `the pose ${label}`),
    atText: (text, act) => when(({ prompt }) => prompt.text === text, act, `"${text}"`),
    /** Plays a unit to the end, and gives what the screen shows and what the database holds. */
    async play(serial = unique('U'), unit = {}) {
      const result = await playUnit(station, serial, { seed: 1, ...unit });
      return { result, run: await findRun(database, result.runId), memory: hands.bench.unit.memory };
    },
  };
}
