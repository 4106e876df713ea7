import readline from 'node:readline';
import { z } from 'zod';
import { WORLD_NAMES } from '@/hardware/simulator/world/world';
import { anglesOf } from '@/lib/calibration/fixtures/pose-sets';
import { HurriedClock, VirtualClock } from '@/lib/clock';
import { textSchema } from '@/lib/names';
import { DEFAULT_RECIPE } from '@/lib/recipes/built-in';
import { parseSerial } from '@/lib/recipes/serial';
import { findRecipe } from '@/lib/records/recipes/find';
import { runRecordSchema } from '@/lib/records/run';
import { findRun } from '@/lib/records/runs/find';
import { hasHands } from '@/lib/services';
import type { Socket } from '@/lib/station/socket/socket';
import type { Activity, Prompt, SocketView } from '@/lib/station/socket/view';
import { parseOptions, pathOption } from '../options';
import { checkRecipeFile, chooseRecipe, readRig, socketIn } from '../products';
import { withRecords } from '../records';
import { withStation } from '../station';

const EXIT = { pass: 0, fail: 3, other: 1 };

const optionsSchema = z
  .object({
    serial: z.string(),
    recipe: pathOption.default(DEFAULT_RECIPE),
    rig: pathOption.optional(),
    socket: z.string().optional(),
    lot: textSchema(64).default(''),
    operator: textSchema(64).default(''),
    data: z.string().optional(),
    world: z.enum(WORLD_NAMES).optional(),
  })
  .refine(({ rig, world }) => !rig || !world, { path: ['world'], error: 'is for the simulated rig only' });

const print = (line: object): void => console.log(JSON.stringify(line));

function lineFor(prompt: Prompt): object {
  if (prompt.kind === 'working') return { type: 'working', text: prompt.text };
  if (prompt.kind === 'waiting') return { type: 'waiting', text: prompt.text, reason: prompt.reason };
  if (prompt.kind !== 'pose') return { type: prompt.kind, ...prompt, kind: undefined };
  const { label, target, byHand, again, automatic } = prompt;
  const [pitchDeg, rollDeg] = Object.values(anglesOf(target)).map((angle) => Number(angle.toFixed(6)) + 0);
  return { type: 'pose', label, pitchDeg, rollDeg, byHand, again, automatic };
}

/** Only the line `lock`, sent after the question, confirms it. Any other, or the end of the input, leaves the unit unlocked. */
function askForLock(socket: Socket, { id: activity, step }: Activity): () => void {
  const input = readline.createInterface(process.stdin);
  let asking = true;
  const answer = (line: string): void => {
    if (!asking || socket.view.activity?.step !== step) return;
    asking = false;
    socket.command(line.trim() === 'lock' ? { type: 'lock', activity, step } : { type: 'abort', activity });
  };
  input.once('line', answer).once('close', () => answer(''));
  return () => {
    asking = false;
    input.close();
  };
}

/** Prints each new instruction, and what is wrong with where the unit rests. Gives the way to stop. */
function report(socket: Socket): () => void {
  let last: { prompt?: Prompt; objection?: string | null } = {};
  let stopAsking: (() => void) | undefined;
  const stop = socket.subscribe(({ activity }) => {
    if (!activity) return;
    const { prompt, live } = activity;
    const objection = live?.kind === 'pose' ? live.objection : null;
    if (prompt !== last.prompt) {
      print(lineFor(prompt));
      if (prompt.kind === 'confirm-lock') stopAsking = askForLock(socket, activity);
    } else if (objection && !last.objection) print({ type: 'objection', text: objection });
    last = { prompt, objection };
  });
  return () => {
    stop();
    stopAsking?.();
  };
}

export async function runOneUnit(given: unknown): Promise<void> {
  const { serial, rig, lot, operator, data, world, ...options } = parseOptions(optionsSchema, given);
  parseSerial(serial);
  const real = rig ? await readRig(rig) : null;
  const socketName = real ? socketIn(real.rig, options.socket).name : (options.socket ?? '1');
  await checkRecipeFile(options.recipe);
  process.exitCode = EXIT.other;
  await withRecords(data, async ({ database }, asked) => {
    const recipe = await chooseRecipe(database, options.recipe, !real);
    // A virtual clock would use up the wait for a confirmation before anyone could give it.
    const confirms = Object.values((await findRecipe(database, recipe, real ? 'real' : 'all')).definition).includes(
      'confirm',
    );
    const simulation = { world, clock: confirms ? new HurriedClock() : new VirtualClock() };
    await withStation(database, { real, data, recipe, simulation }, asked, async (station) => {
      const socket = station.socket(socketName);
      const actor = { name: operator, simulated: false };
      await socket.changeSetup({ recipe, lot }, actor);
      if (!real) console.error('There is no --rig, so the rig, the unit and the hands that turn it are simulated.');
      const stopReporting = report(socket);
      let view: SocketView;
      do {
        if (hasHands(station)) station.hands.playing = true;
        await socket.scan(serial, actor);
        view = await socket.finished();
        // Simulated hands carry the unit on to its next temperature.
      } while (!real && view.result?.kind === 'run' && view.result.status === 'parked' && !view.result.cause);
      stopReporting();

      const { result, notice } = view;
      if (notice) console.error(notice);
      if (result?.kind !== 'run') return;
      const run = runRecordSchema.parse(await findRun(database, result.runId));
      print({ type: 'result', ...run });
      if (run.outcome !== 'pass') console.error(`${run.message} ${result.advice}`);
      process.exitCode = run.outcome === 'pass' || run.outcome === 'fail' ? EXIT[run.outcome] : EXIT.other;
    });
  });
}
