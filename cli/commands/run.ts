import readline from 'node:readline';
import { z } from 'zod';
import { WORLD_NAMES } from '@/hardware/simulator/world/world';
import { anglesOf } from '@/lib/calibration/fixtures/pose-sets';
import { HurriedClock, VirtualClock } from '@/lib/core/clock';
import { textSchema } from '@/lib/core/names';
import { DEFAULT_RECIPE } from '@/lib/recipes/built-in';
import { parseSerial } from '@/lib/recipes/serial';
import { findRecipe } from '@/lib/records/recipes/find';
import { runRecordSchema } from '@/lib/records/run';
import { findRun } from '@/lib/records/runs/find';
import type { Actor } from '@/lib/roles/roles';
import { hasHands } from '@/lib/services';
import type { Socket } from '@/lib/station/socket/socket';
import type { Activity, Prompt, SocketView } from '@/lib/station/socket/view';
import type { Station } from '@/lib/station/station';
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

/**
 * The station settles a run that was cut off as it starts. If that found this unit locked, it is the answer.
 * Whatever else it settled or found is told on standard error.
 */
function settledAtStart({ sockets }: Station, socket: Socket, serial: string): SocketView | null {
  let answer: SocketView | null = null;
  for (const { view } of sockets) {
    const { result } = view;
    if (result?.kind !== 'run') continue;
    const how = [result.outcome ?? result.status, result.message].filter(Boolean).join('. ');
    console.error(`The run of ${result.serial} was cut off earlier. Its record now says: ${how}`);
    if (view.socket === socket.view.socket && result.serial === serial && result.memory === 'locked') answer = view;
  }
  return answer;
}

async function work(station: Station, socket: Socket, serial: string, actor: Actor): Promise<SocketView> {
  const stopReporting = report(socket);
  for (;;) {
    if (hasHands(station)) station.hands.playing = true;
    await socket.scan(serial, actor);
    const view = await socket.finished();
    // Simulated hands carry the unit on to its next temperature.
    const { result } = view;
    if (hasHands(station) && result?.kind === 'run' && result.status === 'parked' && !result.cause) continue;
    stopReporting();
    return view;
  }
}

export async function runOneUnit(given: unknown): Promise<void> {
  const { rig, lot, operator, data, world, ...options } = parseOptions(optionsSchema, given);
  const serial = parseSerial(options.serial);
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
      const view = settledAtStart(station, socket, serial) ?? (await work(station, socket, serial, actor));
      const { result, notice } = view;
      if (notice) console.error(notice);
      if (result?.kind !== 'run') return;
      const run = runRecordSchema.parse(await findRun(database, result.runId));
      print({ type: 'result', ...run });
      const passed = run.outcome === 'pass' && !result.withheld;
      if (!passed) console.error(`${result.withheld ?? run.message} ${result.advice}`);
      process.exitCode = passed ? EXIT.pass : run.outcome === 'fail' ? EXIT.fail : EXIT.other;
    });
  });
}
