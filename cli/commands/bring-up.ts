import { z } from 'zod';
import { Plugins } from '@/hardware/plugins/plugins';
import { connectSockets } from '@/hardware/rig';
import { asDescribed } from '@/hardware/sensors/described/settings';
import { Bench } from '@/hardware/simulator/bench';
import { simulatedRig } from '@/hardware/simulator/rig';
import type { Vec3 } from '@/lib/calibration/maths/vector';
import { realClock, VirtualClock } from '@/lib/core/clock';
import { PlumblineError } from '@/lib/core/errors';
import { bringUp } from '@/lib/setup/bring-up';
import { needed, requireNoClash } from '@/lib/station/socket/suited';
import { showChecks } from '../checks';
import { parseOptions, pathOption } from '../options';
import { readRecipe, readRig, socketIn } from '../products';

const optionsSchema = z.object({ recipe: pathOption, rig: pathOption.optional(), socket: z.string().optional() });

export async function bringUpSensor(given: unknown): Promise<void> {
  const options = parseOptions(optionsSchema, given);
  const recipe = await readRecipe(options.recipe);
  const { sensor } = recipe.kind === 'accelerometer' ? recipe : { sensor: null };
  if (
    recipe.kind !== 'accelerometer' ||
    !(sensor?.part === 'described' || sensor?.part === 'lis331dlh' || sensor?.part === 'adxl345')
  )
    throw new PlumblineError(
      'bad-input',
      `The sensor of ${recipe.name} has no description. Try it on the Inspect page.`,
    );

  const bench = options.rig ? null : new Bench(new VirtualClock(), { seed: 1 });
  const { rig, plugins } = options.rig
    ? await readRig(options.rig)
    : { rig: simulatedRig('simulator'), plugins: new Plugins() };
  const settings = socketIn(rig, options.socket);
  requireNoClash({ settings }, recipe);
  const clock = bench?.clock ?? realClock;
  const connections = connectSockets(rig, clock, () => ({ binding: bench?.cable }), plugins);
  const bus = needed(connections[rig.sockets.indexOf(settings)], 'scan.adapter', recipe);
  bench?.insert(bench.build(recipe, 1));
  if (bench)
    console.error(
      'There is no --rig. A simulated part follows its description, so this shows the steps and proves nothing.',
    );
  const ask = (instruction: string, gravity: Vec3): void => {
    console.error(instruction);
    bench?.surroundings.turnTo(gravity, 0);
  };
  await showChecks(bringUp(recipe, asDescribed(sensor), { bus, clock, ask })).finally(() => bus.close());
}
