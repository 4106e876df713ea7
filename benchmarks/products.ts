import { SimulatedUnit } from '@/hardware/simulator/unit';
import { COVERAGE_95 } from '@/lib/calibration/fitting/uncertainty';
import { largest, mean, rms } from '@/lib/calibration/maths/statistics';
import { VirtualClock } from '@/lib/core/clock';
import { builtInRecipe } from '@/lib/recipes/built-in';
import { DESCRIBED_RECIPES, IMU_RECIPES } from '@/lib/recipes/current-sensors';
import { OTHER_SENSOR_RECIPES } from '@/lib/recipes/other-sensors';
import { findRun } from '@/lib/records/runs/find';
import { defectsOf } from '@/lib/simulation/defects';
import { playUnit } from '@/lib/simulation/play';
import { openSimulatedStation } from '@/lib/simulation/station';
import { table, target, withScratchDatabase } from './report';
import { errorsInSigmas, headingErrorsDeg } from './truth';

const UNITS = 40;
const RECIPES = [
  'mma8451-cube',
  ...[...OTHER_SENSOR_RECIPES, ...DESCRIBED_RECIPES, ...IMU_RECIPES].map(({ name }) => name),
  'console-cube',
];

/** Each sensor family through the real station, with a good and a bad unit on each of many unsurveyed fixtures. */
export const products = (): Promise<void> =>
  withScratchDatabase(async (database) => {
    const rows: [string, number, number, number][] = [];
    const headings: number[] = [];
    for (const recipe of RECIPES) {
      const defects = defectsOf(builtInRecipe(recipe));
      const sigmas: number[] = [];
      let passed = 0;
      let failed = 0;
      for (let seed = 0; seed < UNITS; seed++) {
        const name = `${recipe}-${seed}`;
        const station = await openSimulatedStation(database, {
          name,
          recipe,
          seed,
          world: 'rough',
          clock: new VirtualClock(),
        });
        const run = await findRun(database, (await playUnit(station, `G-${name}`, { lot: seed })).runId);
        const { unit } = station.hands.bench;
        if (unit instanceof SimulatedUnit) {
          sigmas.push(...errorsInSigmas(run, unit));
          if (run.compass) headings.push(rms(headingErrorsDeg(run, unit, 500)));
        }
        const bad = await playUnit(station, `B-${name}`, { defect: defects[seed % defects.length] });
        if (run.outcome !== 'pass') console.log(`       ${run.serial}: ${run.message}`);
        if (bad.outcome !== 'fail') console.log(`       ${bad.serial}: ${bad.message}`);
        passed = passed + Number(run.outcome === 'pass');
        failed = failed + Number(bad.outcome === 'fail');
        await station.close();
      }
      rows.push([recipe, passed, failed, 100 * mean(sigmas.map((sigma) => Number(Math.abs(sigma) <= COVERAGE_95)))]);
    }
    table([[`Of ${UNITS} each`, 'good pass', 'bad fail', '95 % intervals that hold the truth'], ...rows]);
    target('Least share of intervals that hold the truth, %', Math.min(...rows.map((row) => row[3])), 90, null);
    target('Heading error over all compasses, ° RMS', rms(headings), null, 1);
    target('Heading error of the worst compass, ° RMS', largest(headings), null, 1);
  });
