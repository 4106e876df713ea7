import type { SimulatedUnit } from '@/hardware/simulator/unit';
import { COVERAGE_95 } from '@/lib/calibration/fitting/uncertainty';
import { largest, mean, median, rms } from '@/lib/calibration/maths/statistics';
import { CUBIC_AT, OFFSET_AT } from '@/lib/calibration/models';
import { VirtualClock } from '@/lib/core/clock';
import { figure } from '@/lib/core/voice';
import type { Database } from '@/lib/records/database';
import type { FullRun } from '@/lib/records/run';
import { findRun } from '@/lib/records/runs/find';
import { playSurvey, playUnit } from '@/lib/simulation/play';
import { openSimulatedStation } from '@/lib/simulation/station';
import { table, target, withScratchDatabase } from './report';
import { gyroCoefficientErrors } from './truth';

const FIXTURES = 20;
const UNITS = 10;
const PAIRS = [
  ['lsm6dso-imu', 'lsm6dso-cube'],
  ['icm42688-imu', 'icm42688-cube'],
];

interface Measured {
  run: FullRun;
  seconds: number;
  errors: number[];
}

/** Units of as many lots, on one rough fixture. */
async function shift(database: Database, recipe: string, seed: number, surveyed: boolean): Promise<Measured[]> {
  const clock = new VirtualClock();
  const name = `${recipe}-${seed}${surveyed ? '-surveyed' : ''}`;
  const station = await openSimulatedStation(database, { name, recipe, seed, jigSeed: seed, world: 'rough', clock });
  if (surveyed) await playSurvey(station);
  const measured: Measured[] = [];
  for (let i = 0; i < UNITS; i++) {
    const startMs = clock.now();
    const { runId } = await playUnit(station, `${name}-${i}`, { lot: `${seed} ${i}`, seed: `${seed} ${i}` });
    const seconds = (clock.now() - startMs) / 1000;
    const run = await findRun(database, runId);
    if (run.outcome !== 'pass') console.log(`       ${run.serial}: ${run.message}`);
    measured.push({ run, seconds, errors: gyroCoefficientErrors(run, station.hands.bench.unit as SimulatedUnit) });
  }
  await station.close();
  return measured;
}

function figuresOf(all: Measured[]): number[] {
  const passed = all.flatMap(({ run, errors }) =>
    run.outcome === 'pass' && run.gyro ? [{ ...run.gyro, errors }] : [],
  );
  const termsOf = (errors: number[]): number[] => errors.slice(0, OFFSET_AT).map((error) => 100 * Math.abs(error));
  const held = (from: number, to: number): number =>
    100 *
    mean(
      passed.flatMap(({ errors, uncertainty }) =>
        errors.map((error, i) => Number(Math.abs(error) <= COVERAGE_95 * uncertainty.coefficients[i])).slice(from, to),
      ),
    );
  return [
    (100 * passed.length) / all.length,
    median(passed.map(({ errors }) => largest(termsOf(errors)))),
    median(passed.map(({ errors }) => rms(termsOf(errors)))),
    median(passed.map(({ uncertainty }) => uncertainty.worstPercent ?? NaN)),
    held(0, OFFSET_AT),
    held(OFFSET_AT, CUBIC_AT),
    100 *
      mean(
        passed.map(({ errors, uncertainty }) => Number(largest(termsOf(errors)) <= (uncertainty.worstPercent ?? NaN))),
      ),
    mean(passed.map(({ turns }) => turns.length)),
    largest(passed.flatMap(({ turns }) => turns.map(({ unseenDeg }) => unseenDeg ?? 0))),
  ];
}

/** IMUs through the real station in the rough world, beside the same parts with the gyroscope off. */
export const gyroscope = (): Promise<void> =>
  withScratchDatabase(async (database) => {
    const shifts = async (recipe: string, count: number, surveyed: boolean): Promise<Measured[]> => {
      const all: Measured[] = [];
      for (let seed = 0; seed < count; seed++) all.push(...(await shift(database, recipe, seed, surveyed)));
      return all;
    };
    const headings = [
      '% pass',
      'worst term %',
      'RMS term %',
      'stated %',
      'matrix held %',
      'bias held %',
      'within stated %',
      'turns',
      'worst unseen °',
    ];
    const few = Math.ceil(FIXTURES / 4);
    for (const [imu, alone] of PAIRS) {
      const surveyed = await shifts(imu, FIXTURES, true);
      const figures = figuresOf(surveyed);
      table([
        [imu, ...headings],
        ['surveyed', ...figures],
        ['not surveyed', ...figuresOf(await shifts(imu, few, false))],
      ]);
      const secondsOf = (runs: Measured[]): number => mean(runs.slice(0, few * UNITS).map(({ seconds }) => seconds));
      const aloneS = secondsOf(await shifts(alone, few, true));
      target('Worst of the nine terms in the median unit, %', figures[1], null, 0.1);
      target(
        '95 % intervals of the twelve coefficients that hold the truth, %',
        (3 * figures[4] + figures[5]) / 4,
        93,
        97,
      );
      target(
        `Simulated cycle, as a multiple of ${alone}'s ${figure(aloneS)} s`,
        secondsOf(surveyed) / aloneS,
        null,
        1.1,
      );
    }
  });
