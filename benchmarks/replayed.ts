import fs from 'node:fs';
import path from 'node:path';
import { SimulatedM24 } from '@/hardware/simulator/stores/m24';
import { SimulatedUnit } from '@/hardware/simulator/unit';
import { M24_BLOCK_OFFSET } from '@/hardware/stores/m24';
import { decodeBlock } from '@/lib/calibration/block';
import { gravityFrom, scaleReading } from '@/lib/calibration/calibration';
import { errorSize } from '@/lib/calibration/fitting/fit';
import { best } from '@/lib/calibration/maths/statistics';
import { distance, length, scale, transform } from '@/lib/calibration/maths/vector';
import { characterise } from '@/lib/characterisation/characterise';
import { proposeSettings } from '@/lib/characterisation/propose';
import { VirtualClock } from '@/lib/core/clock';
import { builtInRecipe } from '@/lib/recipes/built-in';
import { recipeSchema } from '@/lib/recipes/problems';
import { withProposals } from '@/lib/recipes/proposal';
import type { Recipe } from '@/lib/recipes/recipe';
import { prepareRecording } from '@/lib/recordings/prepare';
import { openTable, type Table } from '@/lib/recordings/reading/table';
import type { Database } from '@/lib/records/database';
import { saveRecipe } from '@/lib/records/recipes/save';
import type { FullRun } from '@/lib/records/run';
import { findRun } from '@/lib/records/runs/find';
import { COMMAND_LINE } from '@/lib/roles/roles';
import { playUnit } from '@/lib/simulation/play';
import { playerOf, replayOf } from '@/lib/simulation/replay';
import { openSimulatedStation } from '@/lib/simulation/station';
import { POSE_RECORDINGS, posesOf, RECORDINGS } from './public-recordings';
import { target, withScratchDatabase } from './report';

/** Each with twice what its whole recording's fit misses a left-out pose by. Neither file says its rate in a header. */
export const REPLAYED = [
  { ...POSE_RECORDINGS[0], mostMg: 0.28 },
  { ...POSE_RECORDINGS[1], mostMg: 0.6 },
];
const RATE_HZ = 100;

/** A real recording, as the sensor of a unit, through the whole station, with the settings that its own samples propose. */
export async function replayThroughStation(
  database: Database,
  { file, options }: (typeof REPLAYED)[number],
): Promise<{ run: FullRun; unusedPoses: number; leftMg: number }> {
  const open = (): Promise<Table> => openTable(fs.createReadStream(path.join(RECORDINGS, file)));
  const name = path.dirname(file);
  const base = { ...(builtInRecipe('mma8451-jig-free') as Recipe), name };
  const recipe = withProposals(
    base,
    proposeSettings(base, [await characterise(await open(), { ...options, rate: RATE_HZ })]),
  );
  await saveRecipe(database, COMMAND_LINE, recipeSchema.parse(recipe));

  const prepared = await prepareRecording(await open(), options);
  const replay = replayOf(prepared, recipe);
  const station = await openSimulatedStation(database, { name, recipe: name, seed: 1, clock: new VirtualClock() });
  const { runId } = await playUnit(station, name, { samples: playerOf(replay, RATE_HZ) }).finally(() =>
    station.close(),
  );
  const run = await findRun(database, runId);
  const { unit } = station.hands.bench;
  if (!run.locked || !(unit instanceof SimulatedUnit) || !(unit.memory instanceof SimulatedM24))
    throw new Error(`${name} was not locked: ${run.message}`);

  const { calibration } = decodeBlock(Uint8Array.from(unit.memory.idPage.slice(M24_BLOCK_OFFSET)));
  const { perG } = calibration.scaling;
  const poses = posesOf(file).map((mean) =>
    scale(unit.asRead(transform(replay.turn, scaleReading(prepared.scaling, mean))), perG),
  );
  const used = run.captures.map(({ mean }) => best(poses, (pose) => -distance(pose, mean)));
  const unused = poses.filter((pose) => !used.includes(pose));
  return {
    run,
    unusedPoses: unused.length,
    leftMg: errorSize(unused.map((pose) => length(gravityFrom(calibration, pose)) - 1)).rmsMg,
  };
}

export async function replayed(): Promise<void> {
  if (!fs.existsSync(RECORDINGS)) return console.log('       Skipped: set PLUMBLINE_RECORDINGS to their folder.');
  await withScratchDatabase(async (database) => {
    for (const recording of REPLAYED) {
      const { run, unusedPoses, leftMg } = await replayThroughStation(database, recording);
      target(`${run.serial}, locked: left on ${unusedPoses} unused poses, mg RMS`, leftMg, null, recording.mostMg);
      target(
        'The stated worst error in length, mg',
        run.fit?.uncertainty.worstRadialMg ?? NaN,
        Number(leftMg.toFixed(3)),
        null,
      );
    }
  });
}
