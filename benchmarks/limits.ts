import { largest, median, smallest, sum } from '@/lib/calibration/maths/statistics';
import { VirtualClock } from '@/lib/core/clock';
import { proposeLimits } from '@/lib/quality/limits/propose';
import { judgedRuns, type JudgedRun } from '@/lib/quality/limits/runs';
import { verdictUnder } from '@/lib/quality/limits/settings';
import { CUBE_RECIPE } from '@/lib/recipes/mma8451';
import { settingAt, withProposals } from '@/lib/recipes/proposal';
import type { Database } from '@/lib/records/database';
import { findRecipe } from '@/lib/records/recipes/find';
import { defectsOf } from '@/lib/simulation/defects';
import { playUnit } from '@/lib/simulation/play';
import { openSimulatedStation } from '@/lib/simulation/station';
import { table, target, withScratchDatabase } from './report';

const LOTS = 21;
const LOT_UNITS = 100;
const PILOT_UNITS = 50;
const BAD_UNITS = 50;
/** So many of each pilot lot are bad ones. */
const BAD_IN_PILOT = 2;

/** Lots of sound units and some bad ones, through the real station in the rough world, each lot on a fixture of its own. */
async function measureLots(database: Database): Promise<{ lots: JudgedRun[][]; bad: JudgedRun[] }> {
  const defects = defectsOf(CUBE_RECIPE);
  for (let lot = 0; lot <= LOTS; lot++) {
    const station = await openSimulatedStation(database, {
      name: `lot-${lot}`,
      seed: lot,
      world: 'rough',
      clock: new VirtualClock(),
    });
    await station.sockets[0].changeSetup({ lot: `${lot}` });
    for (let i = 0; i < (lot < LOTS ? LOT_UNITS : BAD_UNITS); i++)
      await playUnit(station, `L${lot}-${i}`, lot < LOTS ? {} : { lot: i, defect: defects[i % defects.length] });
    await station.close();
  }
  const recipe = await findRecipe(database, CUBE_RECIPE.name, 'all');
  const runs = await judgedRuns(database, recipe, { simulated: true, alike: [], most: 1e4 });
  const ofLot = (lot: number): JudgedRun[] => runs.filter((run) => run.lot === `${lot}`);
  if (runs.length < LOTS * LOT_UNITS + BAD_UNITS) throw new Error(`Only ${runs.length} runs passed or failed.`);
  return { lots: Array.from({ length: LOTS }, (_, lot) => ofLot(lot)), bad: ofLot(LOTS) };
}

/** Each lot in turn gives the pilot units. Their limits then judge the measurements of all the other lots. */
export const limits = (): Promise<void> =>
  withScratchDatabase(async (database) => {
    const { lots, bad } = await measureLots(database);
    const trials = lots.map((own, i) => {
      const pilot = [...own.slice(BAD_IN_PILOT, PILOT_UNITS), ...bad.slice(2 * i, 2 * i + BAD_IN_PILOT)];
      const proposals = proposeLimits(CUBE_RECIPE, pilot);
      const recipe = withProposals(CUBE_RECIPE, proposals);
      const passes = ({ measurements }: JudgedRun): boolean => verdictUnder(recipe, measurements).outcome === 'pass';
      const others = lots.filter((lot) => lot !== own).flat();
      return {
        proposals,
        percent: (100 * others.filter(passes).length) / others.length,
        escaped: bad.filter(passes).length,
      };
    });
    const paths = trials[0].proposals.flatMap(({ path, value }) => (typeof value === 'number' ? path : []));
    table([
      ['Proposed', 'built in', 'least', 'median', 'most'],
      ...paths.map((path) => {
        const values = trials.map(({ proposals }) => Number(proposals.find((one) => one.path === path)?.value));
        return [path, Number(settingAt(CUBE_RECIPE, path)), smallest(values), median(values), largest(values)];
      }),
    ]);
    const percents = trials.map(({ percent }) => percent);
    console.log(`       Of ${(LOTS - 1) * LOT_UNITS} further units, the median pilot passes ${median(percents)} %.`);
    target(`The worst of ${LOTS} pilots passes, %`, smallest(percents), 99, null);
    target(
      `Of ${BAD_UNITS} bad units, those that any pilot's limits pass`,
      sum(trials.map(({ escaped }) => escaped)),
      null,
      0,
    );
  });
