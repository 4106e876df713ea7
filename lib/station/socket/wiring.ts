import { Ads1115 } from '@/hardware/instruments/ads1115';
import { Mlx90381 } from '@/hardware/stores/mtp/mlx90381';
import { anglesOf, FLAT } from '../../calibration/fixtures/pose-sets';
import { localGravityMPerS2 } from '../../calibration/gravity';
import { saveRun } from '../../records/runs/save';
import { trimAngleSensor } from '../methods/angle/run';
import { gravityMethod } from '../methods/gravity';
import { tiltMethod } from '../methods/tilt';
import type { Admission, RunContext } from '../run/context';
import { conclude, type Ending } from '../run/ending';
import { Journal } from '../run/journal';
import { calibrate } from '../run/run';
import type { Dialogue } from './dialogue';
import { withDrivers } from './drivers';
import type { SocketParts } from './parts';
import { needed, requireNoClash } from './suited';
import type { RunResult } from './view';

/** However a thermal run ends, its chamber is left at the safe temperature, and the record says whether that worked. */
async function calibrateSafely(parts: SocketParts, context: RunContext): Promise<Ending> {
  const { positioner, chamber, journal, recipe, dialogue } = context;
  requireNoClash(parts, recipe);
  try {
    const ending = await calibrate(context);
    if (positioner && !positioner.homes) {
      const layFlat = (): Promise<void> => positioner.moveTo(anglesOf(FLAT), (ms) => dialogue.pause(ms));
      // The step tells of any trouble, and so will the next run. This one's outcome stands.
      await journal.step('positioner-flat', layFlat).catch(() => undefined);
    }
    return ending;
  } finally {
    if (chamber)
      await journal.step('chamber-safe', () => chamber.makeSafe()).catch((error: unknown) => parts.warn(error));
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
      : gravityMethod(
          { recipe, survey: run.survey, lot: run.lot, gravityMPerS2: localGravityMPerS2(rig.gravity) },
          goldenReference,
        );
  const around = {
    positioner,
    chamber: thermal && chamber,
    settleMinutes: settings.chamber?.settleMinutes,
    neighbours: () => parts.neighbours().flatMap(({ view }) => view.activity ?? []),
  };
  return withDrivers(
    parts,
    recipe,
    (drivers) =>
      conclude({ ...admission, ...drivers, ...around, dialogue, journal, recipe, method, thermal }, (context) =>
        calibrateSafely(parts, context),
      ),
    run.serial,
  );
}
