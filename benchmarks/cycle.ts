import type { Bench } from '@/hardware/simulator/bench';
import { respond } from '@/hardware/simulator/world/truth';
import { SimulatedUnit } from '@/hardware/simulator/unit';
import { captureNoiseMg, SLOW_NOISE } from '@/lib/calibration/capture/averaging';
import { scaleReading } from '@/lib/calibration/calibration';
import { largest, mean, median, rms, sum } from '@/lib/calibration/maths/statistics';
import { MG_PER_G, scale, subtract, type Vec3 } from '@/lib/calibration/maths/vector';
import { CUBE_RECIPE } from '@/lib/recipes/mma8451';
import { scalingOf } from '@/lib/recipes/recipe';
import { fullRunSchema, type FullRun } from '@/lib/records/run';
import { table, target } from './report';
import type { RunningStation } from './server';
import { withWiredStation } from './wired-station';

const TURN_MS = 700;
const RATE_HZ = 100;
const DENSITY_MG = 0.099;
const TARGET_MG = 0.1;
const POSES = 10;
/** What the parts themselves need, by their data sheets, in seconds. */
const FLOOR = {
  averaging: (POSES * (DENSITY_MG / TARGET_MG) ** 2) / 2,
  boot: 0.001,
  // Turning on takes two samples and 1 ms. The self-test does that three times, for four samples each.
  selfTest: 3 * (6 / RATE_HZ + 0.001),
  turnOn: 2 / RATE_HZ + 0.001,
  writeAndLock: 2 * 0.005,
};
/** What it adds to the floor that a capture states its uncertainty with the slow noise of real sensors allowed for. */
const SLOW_NOISE_S =
  FLOOR.averaging / (1 - ((SLOW_NOISE.capture * DENSITY_MG * Math.sqrt(RATE_HZ / 2)) / TARGET_MG) ** 2) -
  FLOOR.averaging;
const PARTS: Record<string, RegExp> = {
  identify: /^identify/,
  'self-test': /^self-test/,
  poses: /^(check )?pose/,
  fit: /^(compare|fit)/,
  commit: /^commit/,
  write: /^(write|read back)/,
  lock: /^lock/,
};

interface Timing {
  seconds: number;
  run: FullRun;
  /** Of each axis of each capture, against the simulator's truth. */
  errorsMg: number[];
}

/** Gives a way to run one unit. Hands turn it as soon as a pose is asked for, and only that turning is left out. */
async function operator(station: RunningStation, bench: Bench): Promise<(serial: string) => Promise<Timing>> {
  const seated = new Map<string, Vec3>();
  let finish: ((runId: string) => void) | undefined;
  let wanted = '';
  await station.watch(({ activity, result }) => {
    if (result?.kind === 'run' && result.serial === wanted) finish?.(result.runId);
    if (activity?.prompt.kind !== 'pose' || seated.has(activity.prompt.label)) return;
    const gravity = bench.jig.seat(activity.prompt.target, bench.random);
    seated.set(activity.prompt.label, gravity);
    bench.surroundings.turnTo(gravity, TURN_MS);
  });
  return async (serial) => {
    const unit = bench.insert(bench.build(CUBE_RECIPE, serial));
    seated.clear();
    wanted = serial;
    const finished = new Promise<string>((resolve) => (finish = resolve));
    const startMs = performance.now();
    await station.call('/api/v1/sockets/1/scan', { serial });
    const runId = await finished;
    const seconds = (performance.now() - startMs - seated.size * TURN_MS) / 1000;
    const run = fullRunSchema.parse(await (await station.call(`/api/v1/runs/${runId}`)).json());
    if (!run.locked || !(unit instanceof SimulatedUnit)) throw new Error(`${serial} was not locked: ${run.message}`);
    const errorsMg = run.captures.flatMap(({ label, mean: reading }) => {
      const truth = respond(unit.truth, seated.get(label) ?? [0, 0, 0]);
      return scale(subtract(scaleReading(scalingOf(CUBE_RECIPE), reading), truth), MG_PER_G);
    });
    return { seconds, run, errorsMg };
  };
}

const medianSeconds = (timings: Timing[]): number => median(timings.map(({ seconds }) => seconds));

function whereTimeGoes(timings: Timing[]): number[] {
  const total = mean(timings.map(({ seconds }) => seconds));
  const averaging = mean(timings.map(({ run }) => run.captures.flatMap(({ samples }) => samples).length / RATE_HZ));
  const parts = Object.entries(PARTS).map(([part, names]) => {
    const ms = timings.map(({ run }) => sum(run.steps.map((step) => (names.test(step.name) ? step.durationMs : 0))));
    return mean(ms) / 1000 - (part === 'poses' ? averaging + (POSES * TURN_MS) / 1000 : 0);
  });
  return [medianSeconds(timings), averaging, ...parts, total - averaging - sum(parts)];
}

export const cycle = (): Promise<void> =>
  withWiredStation(async (station, bench) => {
    const runUnit = await operator(station, bench);
    const time = async (latencyMs: number, fixedS: number | null, units: number): Promise<Timing[]> => {
      const recipe = fixedS ? `fixed-${fixedS}` : CUBE_RECIPE.name;
      const capture = { ...CUBE_RECIPE.capture, seconds: fixedS, targetMg: null };
      if (fixedS && latencyMs === 1) await station.call('/api/v1/recipes', { ...CUBE_RECIPE, name: recipe, capture });
      await station.call('/api/v1/sockets/1/setup', { recipe, lot: '' }, 'PUT');
      bench.cable.latencyMs = latencyMs;
      const timings: Timing[] = [];
      while (timings.length < units) timings.push(await runUnit(`T-${latencyMs}-${fixedS}-${timings.length}`));
      return timings;
    };
    const quick = await time(1, null, 7);
    const slow = await time(16, null, 5);
    const two = await time(1, 2, 2);
    const five = await time(1, 5, 1);
    const floor = sum(Object.values(FLOOR));
    const columns = [quick, slow, two, five].map(whereTimeGoes);
    const names = ['Scan to locked', 'averaging', ...Object.keys(PARTS), 'other'];
    table([
      [`Seconds; the floor is ${floor.toFixed(2)}`, '1 ms', '16 ms', 'fixed 2 s', 'fixed 5 s'],
      ...names.map((name, i) => [name === 'poses' ? 'settling and polling' : name, ...columns.map((one) => one[i])]),
    ]);
    const adaptive = [...quick, ...slow];
    target('At 1 ms, over the floor', medianSeconds(quick) / floor, null, 1.5);
    target('At 16 ms, over the floor', medianSeconds(slow) / floor, null, 2);
    const slowFloor = floor + SLOW_NOISE_S;
    target(
      `At 1 ms, over the floor with slow noise, ${slowFloor.toFixed(2)} s`,
      medianSeconds(quick) / slowFloor,
      null,
      1.25,
    );
    target('At 16 ms, over that floor', medianSeconds(slow) / slowFloor, null, 1.6);
    target('The fixed 2 s baseline, over the time at 1 ms', medianSeconds(two) / medianSeconds(quick), 2.5, null);
    const stated = largest(adaptive.flatMap(({ run }) => run.captures.map(captureNoiseMg)));
    target('Largest stated uncertainty of a capture, mg', stated, null, TARGET_MG);
    const errors = adaptive.flatMap(({ errorsMg }) => errorsMg);
    // An RMS of n errors is itself uncertain by 1 / √(2n). Two of those are allowed.
    const allowed = Number((TARGET_MG * (1 + 2 / Math.sqrt(2 * errors.length))).toFixed(3));
    target(`True error of ${errors.length} means, mg RMS`, rms(errors), null, allowed);
  });
