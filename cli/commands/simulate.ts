import { z } from 'zod';
import { ADAPTER_NAMES } from '@/hardware/adapters/catalogue';
import { Bench } from '@/hardware/simulator/bench';
import { serveAdapter } from '@/hardware/simulator/stream';
import { WORLD_NAMES } from '@/hardware/simulator/world/world';
import { realClock } from '@/lib/clock';
import { DEFAULT_RECIPE } from '@/lib/recipes/built-in';
import { parseOptions, seedOption, wholeNumber } from '../options';
import { readRecipe } from '../products';

const optionsSchema = z.object({
  adapter: z.enum(ADAPTER_NAMES),
  recipe: z.string().default(DEFAULT_RECIPE),
  seed: seedOption,
  world: z.enum(WORLD_NAMES).optional(),
  latency: wholeNumber(1, 255).default(1),
});

export async function simulate(given: unknown): Promise<void> {
  const { adapter, recipe, seed, world, latency } = parseOptions(optionsSchema, given);
  const bench = new Bench(realClock, { seed, adapter, world });
  bench.insert(bench.build(await readRecipe(recipe), seed));
  bench.cable.latencyMs = latency;
  console.error(`Simulating ${adapter}, with a unit for ${recipe}.`);
  await serveAdapter(bench.cable, process.stdin, process.stdout);
}
