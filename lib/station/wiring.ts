import type { Pins } from '@/hardware/adapters/adapter';
import { Ads1115 } from '@/hardware/instruments/ads1115';
import { createThermometer } from '@/hardware/instruments/catalogue';
import { createSensor } from '@/hardware/sensors/catalogue';
import { createStore } from '@/hardware/stores/catalogue';
import { Mlx90381 } from '@/hardware/stores/mtp/mlx90381';
import { localGravityMPerS2 } from '../calibration/gravity';
import { PlumblineError } from '../errors';
import type { AnyRecipe } from '../recipes/recipe';
import { saveRun } from '../records/runs/save';
import { trimAngleSensor } from './angle/run';
import type { Admission } from './context';
import type { Dialogue } from './dialogue';
import { conclude } from './ending';
import { Journal } from './journal';
import { calibrate } from './run';
import type { SocketParts } from './socket';
import type { RunResult } from './view';

export const usesProgrammer = ({ store }: AnyRecipe): boolean => 'writeBudget' in store;

function needed<T>(part: T | null | undefined, what: string, { name }: AnyRecipe): T {
  if (!part)
    throw new PlumblineError('bad-input', `The recipe ${name} needs ${what}, and the rig file gives this socket none.`);
  return part;
}

/** Refuses a recipe that this socket cannot take to the end. */
export function requireSuited({ settings }: SocketParts, recipe: AnyRecipe, simulated: boolean): void {
  if (usesProgrammer(recipe)) needed(settings.programmer, 'a programmer', recipe);
  if (recipe.kind === 'accelerometer')
    return void (recipe.thermal && needed(settings.thermometer, 'a thermometer', recipe));
  needed(settings.adc, 'an ADC', recipe);
  if (!simulated && !recipe.store.mapConfirmedBy) {
    const why = 'One wrong bit destroys a part, and the map is from a third party';
    throw new PlumblineError(
      'forbidden',
      `An engineer must first check the bit map in ${recipe.name} against the data sheet, and sign "Map confirmed by". ${why}.`,
    );
  }
}

/** Gives a run the drivers that its recipe names, and takes the unit as far as it can go. */
export function runUnit(parts: SocketParts, admission: Admission, dialogue: Dialogue): Promise<RunResult> {
  const { rig, settings, connection: bus, programmer, clock, database } = parts;
  const { run } = admission;
  const recipe = run.recipeDefinition;
  const shared = {
    ...admission,
    dialogue,
    journal: new Journal(run, dialogue, (progress) => saveRun(database, progress)),
  };
  const pins = (): Pins => needed(programmer, 'a programmer', recipe);

  if (recipe.kind === 'angle') {
    const part = new Mlx90381(pins(), recipe.store, clock);
    const adc = new Ads1115(bus, needed(settings.adc, 'an ADC', recipe), clock);
    return conclude({ ...shared, recipe, sensor: part, store: part, adc }, trimAngleSensor);
  }
  const drivers = {
    neighbours: () => parts.neighbours().flatMap(({ view }) => view.activity ?? []),
    sensor: createSensor(bus, recipe.sensor, clock),
    store: createStore({ bus, pins }, recipe.store, clock),
    thermometer: settings.thermometer ? createThermometer(bus, settings.thermometer, clock) : null,
  };
  return conclude(
    { ...shared, ...drivers, recipe, survey: run.survey, gravityMPerS2: localGravityMPerS2(rig.gravity) },
    calibrate,
  );
}
