import type { Pins } from '@/hardware/adapters/adapter';
import { hex, type I2cBus } from '@/hardware/bus';
import { rigParts } from '@/hardware/bus-scan';
import { Ads1115 } from '@/hardware/instruments/ads1115';
import { createThermometer } from '@/hardware/instruments/catalogue';
import type { Thermometer } from '@/hardware/instruments/thermometer';
import { createSensor, sensorNeeds } from '@/hardware/sensors/catalogue';
import type { Sensor } from '@/hardware/sensors/sensor';
import { SerialLink } from '@/hardware/serial-link';
import { createStore, storeAddresses } from '@/hardware/stores/catalogue';
import { Mlx90381 } from '@/hardware/stores/mtp/mlx90381';
import type { Store } from '@/hardware/stores/store';
import { anglesOf, FLAT } from '../../calibration/fixtures/pose-sets';
import { localGravityMPerS2 } from '../../calibration/gravity';
import { phrase, type Key } from '../../language/phrase';
import { SpokenError } from '../../language/spoken';
import type { AnyRecipe, PosedRecipe } from '../../recipes/recipe';
import { saveRun } from '../../records/runs/save';
import { trimAngleSensor } from '../methods/angle/run';
import { gravityMethod } from '../methods/gravity';
import { tiltMethod } from '../methods/tilt';
import type { Admission, RunContext } from '../run/context';
import { conclude, type Ending } from '../run/ending';
import { Journal } from '../run/journal';
import { calibrate } from '../run/run';
import type { Dialogue } from './dialogue';
import type { SocketParts } from './parts';
import type { RunResult } from './view';

export const usesProgrammer = ({ store }: AnyRecipe): boolean => store !== null && 'writeBudget' in store;

function needed<T>(part: T | null | undefined, key: Key, { name }: AnyRecipe): T {
  const what = phrase(key);
  if (!part) throw new SpokenError('bad-input', phrase('scan.recipeNeedsRig', { name, what }));
  return part;
}

/** Refuses a recipe that this socket cannot take to the end. */
export function requireSuited({ settings }: SocketParts, recipe: AnyRecipe, simulated: boolean): void {
  const way = recipe.kind === 'angle' ? 'adc' : sensorNeeds(recipe.sensor);
  if (usesProgrammer(recipe)) needed(settings.programmer, 'scan.programmer', recipe);
  if (way !== 'openLines' || (recipe.store && !usesProgrammer(recipe)))
    needed(settings.adapter, 'scan.adapter', recipe);
  if (way === 'openLines') needed(settings.unitPort, 'scan.unitport', recipe);
  if (way === 'adc') needed(settings.adc, 'scan.adc', recipe);
  if (recipe.kind === 'accelerometer' && recipe.thermal) needed(settings.thermometer, 'scan.thermometer', recipe);
  if (recipe.kind === 'accelerometer' && recipe.sweepPoses > 0) needed(settings.positioner, 'scan.positioner', recipe);
  if (recipe.kind === 'angle' && !simulated && !recipe.store.mapConfirmedBy) {
    throw new SpokenError('forbidden', phrase('scan.engineerMustFirst', { name: recipe.name }));
  }
}

/** The unit's own parts on the bus. */
export const unitParts = ({ sensor, store }: PosedRecipe): [address: number, name: string][] => [
  ...('address' in sensor ? [[Number(sensor.address), sensor.part.toUpperCase()] as [number, string]] : []),
  ...(store ? storeAddresses(store).map((address): [number, string] => [address, store.part.toUpperCase()]) : []),
];

/** Two parts on one address would both take what is written to either, so nothing is sent to the bus. */
function requireNoClash({ settings }: SocketParts, recipe: PosedRecipe): void {
  for (const [address, name] of rigParts(settings)) {
    const other = unitParts(recipe).find(([at]) => at === address)?.[1];
    if (other)
      throw new SpokenError('address-clash', phrase('scan.rigUnitBoth', { name, other, address: hex(address) }));
  }
}

export interface Drivers {
  sensor: Sensor;
  store: Store | null;
  thermometer: Thermometer | null;
}

/** Does a job with the drivers that a recipe names, and then lets go of any port that they opened. */
export async function withDrivers<T>(
  parts: SocketParts,
  recipe: PosedRecipe,
  job: (drivers: Drivers) => Promise<T>,
): Promise<T> {
  const { settings, connection, programmer, clock, linkTo } = parts;
  const wiring = {
    linkTo,
    get bus(): I2cBus {
      return needed(connection, 'scan.adapter', recipe);
    },
    adc: (): Ads1115 => new Ads1115(wiring.bus, needed(settings.adc, 'scan.adc', recipe), clock),
    pins: (): Pins => needed(programmer, 'scan.programmer', recipe),
    openLines(baudRate: number): Promise<SerialLink> {
      const path = needed(settings.unitPort, 'scan.unitport', recipe);
      return SerialLink.open({ path, ...linkTo?.(path) }, baudRate);
    },
  };
  const sensor = createSensor(wiring, recipe.sensor, clock);
  const thermometer = settings.thermometer ? createThermometer(wiring, settings.thermometer, clock) : null;
  try {
    return await job({ sensor, thermometer, store: recipe.store && createStore(wiring, recipe.store, clock) });
  } finally {
    await Promise.all([sensor.close?.(), thermometer?.close?.()]);
  }
}

/** However a thermal run ends, its chamber is left at the safe temperature, and the record says whether that worked. */
async function calibrateSafely(parts: SocketParts, context: RunContext): Promise<Ending> {
  const { positioner, chamber, journal, recipe, dialogue } = context;
  requireNoClash(parts, recipe);
  try {
    const ending = await calibrate(context);
    if (positioner && !positioner.homes) {
      const layFlat = (): Promise<void> => positioner.moveTo(anglesOf(FLAT), (ms) => dialogue.pause(ms));
      // The step tells of any trouble, and so will the next run. This one's outcome stands.
      await journal.step('positioner to flat', layFlat).catch(() => undefined);
    }
    return ending;
  } finally {
    if (chamber)
      await journal
        .step('chamber to its safe temperature', () => chamber.makeSafe())
        .catch((error: unknown) => parts.warn(error));
  }
}

/** Gives a run the drivers that its recipe names, and takes the unit as far as it can go. */
export function runUnit(parts: SocketParts, admission: Admission, dialogue: Dialogue): Promise<RunResult> {
  const { rig, settings, connection, programmer, positioner, chamber, clock, database } = parts;
  const { run, goldenReference } = admission;
  const recipe = run.recipeDefinition;
  const journal = new Journal(run, dialogue, (progress) => saveRun(database, progress));

  if (recipe.kind === 'angle') {
    const part = new Mlx90381(needed(programmer, 'scan.programmer', recipe), recipe.store, clock);
    const adc = new Ads1115(
      needed(connection, 'scan.adapter', recipe),
      needed(settings.adc, 'scan.adc', recipe),
      clock,
    );
    return conclude({ ...admission, dialogue, journal, recipe, sensor: part, store: part, adc }, trimAngleSensor);
  }
  const thermal = recipe.kind === 'tilt' ? null : recipe.thermal;
  const method =
    recipe.kind === 'tilt'
      ? tiltMethod(recipe)
      : gravityMethod({ recipe, survey: run.survey, gravityMPerS2: localGravityMPerS2(rig.gravity) }, goldenReference);
  const around = {
    positioner,
    chamber: thermal && chamber,
    settleMinutes: settings.chamber?.settleMinutes,
    neighbours: () => parts.neighbours().flatMap(({ view }) => view.activity ?? []),
  };
  return withDrivers(parts, recipe, (drivers) =>
    conclude({ ...admission, ...drivers, ...around, dialogue, journal, recipe, method, thermal }, (context) =>
      calibrateSafely(parts, context),
    ),
  );
}
