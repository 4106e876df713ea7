import { Bench } from '@/hardware/simulator/bench';
import { mean } from '@/lib/calibration/maths/statistics';
import { VirtualClock } from '@/lib/core/clock';
import { CUBE_RECIPE } from '@/lib/recipes/mma8451';
import { recipeSchema } from '@/lib/recipes/problems';
import { saveRecipe } from '@/lib/records/recipes/save';
import { COMMAND_LINE } from '@/lib/roles/roles';
import { playUnit } from '@/lib/simulation/play';
import { Shelf } from '@/lib/simulation/shelf';
import { openSimulatedStation } from '@/lib/simulation/station';
import { readExample } from './examples';
import { table, target, withScratchDatabase } from './report';

const UNITS = 20;

/** The same simulated MMA8451Q and the same units, through its hand-written driver and through a description of it. */
export const described = (): Promise<void> =>
  withScratchDatabase(async (database) => {
    const description = readExample('sensor-mma8451q.json');
    const sensor = { part: 'described', description, address: '0x1D', rangeG: 2, rateHz: 100 };
    await saveRecipe(database, COMMAND_LINE, recipeSchema.parse({ ...CUBE_RECIPE, name: 'described', sensor }));
    const secondsFor = async (recipe: string, latencyMs: number): Promise<number> => {
      const clock = new VirtualClock();
      const bench = new Bench(clock, { seed: 1 });
      bench.cable.lowLatencyMs = latencyMs;
      const station = await openSimulatedStation(database, {
        name: `${recipe}-${latencyMs}`,
        recipe,
        clock,
        shelf: new Shelf(bench),
      });
      station.hands.turnMs = 0;
      const seconds: number[] = [];
      for (let seed = 0; seed < UNITS; seed++) {
        const startMs = clock.now();
        station.hands.slips.insert = () => bench.insert(bench.build(CUBE_RECIPE, seed));
        const { outcome, message } = await playUnit(station, `${recipe}-${latencyMs}-${seed}`);
        if (outcome !== 'pass') throw new Error(`${recipe}: ${message}`);
        seconds.push((clock.now() - startMs) / 1000);
      }
      await station.close();
      return mean(seconds);
    };
    const rows: [string, number, number][] = [];
    for (const latencyMs of [1, 16])
      rows.push([
        `${latencyMs} ms`,
        await secondsFor(CUBE_RECIPE.name, latencyMs),
        await secondsFor('described', latencyMs),
      ]);
    table([['Simulated seconds, with no turning', 'hand-written', 'described'], ...rows]);
    target('Described over hand-written', Math.max(...rows.map(([, written, own]) => own / written)), null, 1.1);
  });
