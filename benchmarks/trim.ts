import { SimulatedAngleUnit } from '@/hardware/simulator/stores/mlx90381';
import { best, mean, median } from '@/lib/calibration/maths/statistics';
import { VirtualClock } from '@/lib/core/clock';
import { builtInRecipe } from '@/lib/recipes/built-in';
import { openRecords } from '@/lib/records/postgres/open';
import { findRun } from '@/lib/records/runs/find';
import { playUnit } from '@/lib/simulation/play';
import { openSimulatedStation } from '@/lib/simulation/station';
import { inScratchFolder, table, target } from './report';

const PARTS = 200;

/** How many codes the part's MTP is from the best fine gain and offset, by its hidden truth, on its worse output. */
export function codesFromBest(unit: SimulatedAngleUnit, amplitude: number): number {
  const misses = [0, 1].flatMap((pin) => {
    const word = unit.memory.cells.get(2 * pin)?.value ?? 0;
    const codes = (count: number, first: number = 0): number[] => Array.from({ length: count }, (_, i) => first + i);
    const gainError = (gains: number): number => Math.abs(unit.response(pin, gains).amplitude / amplitude - 1);
    const fineStep = Math.abs(unit.response(pin, word ^ 8).amplitude - unit.response(pin, word).amplitude) / amplitude;
    const bestGains = best(codes(256), (gains) => -gainError(gains));
    const bestOffset = best(
      codes(16, -8),
      (code) => -Math.abs(unit.response(pin, (word & 0xff) | ((code & 15) << 8)).offset),
    );
    // Rough gains overlap, so the gain is judged in fine steps beyond the best of all 256 pairs.
    return [(gainError(word) - gainError(bestGains)) / fineStep, Math.abs(((word << 20) >> 28) - bestOffset)];
  });
  return Math.max(...misses);
}

export function trim(): Promise<void> {
  return inScratchFolder(async (folder) => {
    const recipe = builtInRecipe('mlx90381');
    const { database, close } = await openRecords(folder, undefined);
    const station = await openSimulatedStation(database, {
      name: 'trim',
      clock: new VirtualClock(),
      recipe: recipe.name,
      seed: 1,
    });
    const parts: { passed: number; near: number; mostWrites: number; turns: number; seconds: number }[] = [];
    try {
      for (let seed = 0; seed < PARTS; seed++) {
        const run = await findRun(database, (await playUnit(station, `P${seed}`, { seed })).runId);
        const { unit } = station.hands.bench;
        if (!(unit instanceof SimulatedAngleUnit) || recipe.kind !== 'angle')
          throw new Error('The socket holds no angle sensor.');
        parts.push({
          passed: Number(run.locked),
          near: Number(run.locked && codesFromBest(unit, recipe.amplitudePercent / 100) <= 1),
          mostWrites: Math.max(...[...unit.memory.cells.values()].map(({ writes }) => writes)),
          turns: (run.trim?.trials.length ?? NaN) + 2,
          seconds: (Date.parse(run.finishedAt ?? '') - Date.parse(run.startedAt)) / 1000,
        });
      }
    } finally {
      await station.close();
      await close();
    }
    const column = (key: keyof (typeof parts)[number]): number[] => parts.map((part) => part[key]);
    table([
      ['Parts', '% locked', 'median turns', 'median simulated s'],
      [`${PARTS}`, 100 * mean(column('passed')), median(column('turns')), median(column('seconds'))],
    ]);
    target('Locked within one code of the best setting, %', 100 * mean(column('near')), 95, null);
    target('Most writes to any MTP word', Math.max(...column('mostWrites')), 1, 1);
  });
}
