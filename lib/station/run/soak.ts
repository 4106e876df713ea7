import type { Thermometer } from '@/hardware/instruments/thermometer';
import { largest, smallest } from '../../calibration/maths/statistics';
import { fixed, phrase } from '../../core/phrase';
import { spoken, SpokenError } from '../../core/spoken';
import type { Recipe } from '../../recipes/recipe';
import type { RunContext } from './context';
import { requireSameUnit } from './same-unit';

const POLL_MS = 500;
const BY_HAND_MINUTES = 240;
/** Even a slow chamber with a cold compressor does better. */
const HEADWAY = { celsius: 0.5, minutes: 10 };
const ASK_CHAMBER_EVERY_MS = 10_000;

type Thermal = NonNullable<Recipe['thermal']>;

/** Gives the check that a chamber's air is on its way, so that one in standby is not waited for to the end. */
function headwayTowards(setpointC: number, toleranceC: number): (nowMs: number, airC: number) => void {
  let best = { offC: Infinity, ms: 0 };
  return (nowMs, airC) => {
    const offC = Math.abs(airC - setpointC);
    if (offC <= toleranceC || offC < best.offC - HEADWAY.celsius) best = { offC, ms: nowMs };
    if (nowMs - best.ms < HEADWAY.minutes * 60_000) return;
    throw new SpokenError(
      'chamber',
      phrase('run.chamberAirC', { airC: fixed(airC, 1), setpointC, minutes: HEADWAY.minutes }),
    );
  };
}

/** Waits until the unit has held the temperature, and gives it; or gives null if the operator parks the run instead. */
async function soak(
  context: RunContext,
  thermometer: Thermometer,
  thermal: Thermal,
  setpointC: number,
): Promise<number | null> {
  const { sensor, dialogue, chamber } = context;
  const { toleranceC, stableWithinC, stableSeconds } = thermal;
  const { clock } = dialogue;
  const minutes = (chamber && context.settleMinutes) || BY_HAND_MINUTES;
  const deadline = clock.now() + minutes * 60_000;
  const steady: { ms: number; celsius: number }[] = [];
  const spread = (values: number[]): number => largest(values) - smallest(values);
  dialogue.show({ kind: 'soak', setpointC, toleranceC, automatic: chamber !== null }, { poses: [], covered: [] });
  await chamber?.setPoint(setpointC);
  const requireHeadway = headwayTowards(setpointC, toleranceC);

  for (let askedMs = clock.now(); ;) {
    const temperatureC = await thermometer.readCelsius();
    const now = clock.now();
    steady.push({ ms: now, celsius: temperatureC });
    if (Math.abs(temperatureC - setpointC) > toleranceC) steady.length = 0;
    while (spread(steady.map(({ celsius }) => celsius)) > stableWithinC) steady.shift();
    const progress = (now - (steady[0]?.ms ?? now)) / (1000 * stableSeconds);
    if (progress >= 1) return temperatureC;
    // A sensor that keeps no sign of a swap shows one only while the socket is empty.
    if (!sensor.showsSwaps) await sensor.requireUndisturbed();
    // Asking also stops a chamber that has run away.
    const airC =
      chamber && (now > deadline || now - askedMs > ASK_CHAMBER_EVERY_MS) ? await chamber.readCelsius() : null;
    if (airC !== null) askedMs = now;
    if (airC !== null) requireHeadway(now, airC);
    if (now > deadline) {
      const state = phrase('run.cUnitC', { setpointC, toleranceC, temperatureC: fixed(temperatureC, 1), minutes });
      throw airC === null
        ? new SpokenError('timeout', phrase('run.unitDidNot', { state }))
        : new SpokenError('chamber', phrase('run.chamberDidNot', { state, airC: fixed(airC, 1) }));
    }
    dialogue.update({ live: { kind: 'soak', temperatureC, progress } });
    await dialogue.pause(POLL_MS);
    if (dialogue.takeAnswer()?.type === 'park') return null;
  }
}

/** False if the operator parks the run instead. */
export async function reachTemperature(context: RunContext, stage: number): Promise<boolean> {
  const { thermal, thermometer, dialogue, journal } = context;
  if (!thermal || !thermometer) return true;
  const setpointC = thermal.setpointsC[stage];
  dialogue.update(
    spoken('round', phrase('run.temperatureC', { n: stage + 1, m: thermal.setpointsC.length, t: setpointC })),
  );
  const reachedC = await journal.step('soak', () => soak(context, thermometer, thermal, setpointC), {
    given: { setpointC },
    found: (reachedC) => ({ reachedC }),
  });
  if (reachedC === null) return false;
  await requireSameUnit(context);
  // What was sampled meanwhile is of no use.
  await context.sensor.read();
  return true;
}
