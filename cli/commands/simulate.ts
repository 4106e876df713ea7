import { z } from 'zod';
import { ADAPTER_NAMES } from '@/hardware/adapters/catalogue';
import { sensorScale } from '@/hardware/sensors/catalogue';
import { Bench } from '@/hardware/simulator/bench';
import { serveAdapter } from '@/hardware/simulator/stream';
import type { UnitOptions } from '@/hardware/simulator/unit';
import { WORLD_NAMES } from '@/hardware/simulator/world/world';
import { realClock } from '@/lib/core/clock';
import { PlumblineError } from '@/lib/core/errors';
import { DEFAULT_RECIPE } from '@/lib/recipes/built-in';
import type { AnyRecipe } from '@/lib/recipes/recipe';
import { threeColumnsSchema } from '@/lib/recordings/options';
import { prepareRecording } from '@/lib/recordings/prepare';
import { playerOf, replayOf } from '@/lib/simulation/replay';
import { openRecording, warn } from '../files';
import { parseOptions, pathOption, seedOption, wholeNumber } from '../options';
import { readRecipe } from '../products';

const optionsSchema = z.object({
  adapter: z.enum(ADAPTER_NAMES),
  recipe: z.string().default(DEFAULT_RECIPE),
  seed: seedOption,
  world: z.enum(WORLD_NAMES).optional(),
  replay: pathOption.optional(),
  columns: threeColumnsSchema.optional(),
  latency: wholeNumber(1, 255).default(1),
});

async function samplesFrom(
  file: string,
  columns: string[] | undefined,
  recipe: AnyRecipe,
): Promise<UnitOptions['samples']> {
  if (recipe.kind !== 'accelerometer')
    throw new PlumblineError('bad-input', `Only an accelerometer can replay a recording, and ${recipe.name} is none.`);
  const prepared = await prepareRecording(await openRecording(file), { columns, rows: 'samples' });
  warn(prepared.warnings);
  return playerOf(replayOf(prepared, recipe), sensorScale(recipe.sensor).rateHz);
}

export async function simulate(given: unknown): Promise<void> {
  const { adapter, recipe, seed, world, latency, replay, columns } = parseOptions(optionsSchema, given);
  const bench = new Bench(realClock, { seed, adapter, world });
  const product = await readRecipe(recipe);
  bench.insert(bench.build(product, seed, replay ? { samples: await samplesFrom(replay, columns, product) } : {}));
  bench.cable.latencyMs = latency;
  console.error(`Simulating ${adapter}, with a unit for ${recipe}.`);
  await serveAdapter(bench.cable, process.stdin, process.stdout);
}
