import type { SimulatedUnit } from '@/hardware/simulator/unit';
import { Random } from '@/hardware/simulator/world/random';
import type { Survey } from '../../calibration/fixtures/fixture';
import { FLAT } from '../../calibration/fixtures/pose-sets';
import { phrase } from '../../core/phrase';
import { inEnglish } from '../../core/voice';
import { verdictOf } from '../../judging/outcome';
import type { Recipe } from '../../recipes/recipe';
import type { Capture } from '../../records/run';
import type { RunChange } from '../../records/runs/save';
import { NOT_STILL_MS } from '../../station/capture/patience';
import { planPoses } from '../../station/capture/pose-plan';
import { defectsOf } from '../defects';
import { touches, type Incident, type Plan, type Slot } from './plan';
import { Seat, type Conditions } from './seat';

const DEFECT_SHARE = 0.03;
const USUAL = { error: 0.01, aborted: 0.005, redo: 0.015 };
const CARELESS = { error: 0.14, aborted: 0.08, redo: 0.25 };
const RETRY_MS = 60_000;
const GOLDEN = { units: [1, 2, 3, 4, 5], operators: ['early-1', 'late-1'], repeats: [1, 2, 3] };

export type PlayedRun = Slot &
  Omit<RunChange, 'finishedAt'> & { golden: boolean; seconds: number; captures: Capture[] };

/** A survey comes before the runs that use it. */
export type PlantEvent = { survey: Survey; fixture: string } | { run: PlayedRun };

function played(
  seat: Seat,
  unit: SimulatedUnit,
  slot: Slot,
  conditions: Conditions,
  golden: boolean = false,
): PlayedRun {
  const captures = seat.captures(unit, slot.startMs, conditions);
  const { record, measurements, block } = seat.judge(unit, slot.lot, captures);
  const { outcome, cause, reason } = verdictOf(measurements);
  const written = outcome === 'pass' && !golden && block;
  const seconds = (2 + 150 * conditions.vibrationG) * captures.length + seat.bench.random.between(0.5, 4);
  return {
    ...slot,
    ...record,
    measurements,
    outcome,
    cause,
    message: reason && inEnglish(reason),
    messagePhrase: reason,
    memory: written ? 'locked' : 'untouched',
    block: written ? block.encode(slot.serial) : undefined,
    golden,
    seconds,
    captures,
  };
}

function cutShort(slot: Slot, outcome: 'error' | 'aborted', random: Random): PlayedRun {
  const reason =
    outcome === 'error'
      ? phrase('term.fullStop', { text: phrase('capture.unitNotStill', { n: NOT_STILL_MS / 1000 }) })
      : null;
  const cause = outcome === 'error' ? 'not-still' : 'aborted';
  return {
    ...slot,
    outcome,
    cause,
    message: reason && inEnglish(reason),
    messagePhrase: reason,
    memory: 'untouched',
    golden: false,
    seconds: random.between(31, 50),
    captures: [],
  };
}

/** Every survey and run of a plan, in order, with a gauge study on the last evening. */
export function* playPlant({ places, slots, incidents }: Plan, recipe: Recipe, seed: number): Generator<PlantEvent> {
  const random = new Random('plant', seed);
  const seats = new Map(places.map(({ fixture }, i) => [fixture, new Seat(recipe, `${seed} ${i}`)]));
  const surveyOf = (fixture: string, ms: number): PlantEvent => ({
    fixture,
    survey: (seats.get(fixture) as Seat).takeSurvey(new Date(ms)),
  });
  for (const { fixture } of places) yield surveyOf(fixture, slots[0].startMs - 3_600_000);
  const resurveyed = places.find(({ fixture }) => !incidents.some(({ value }) => value === fixture))?.fixture ?? '';
  const trouble = {
    axis: random.pick([0, 1, 2]),
    offsetG: random.pick([-1, 1]) * random.between(0.112, 0.125),
    pose: random.pick(planPoses(recipe)).nominal ?? FLAT,
    bendDeg: random.between(0.3, 0.5),
    vibrationG: random.between(0.0008, 0.0014),
  };
  const lots = [...new Set(slots.map(({ lot }) => lot))];
  let isBent = false;

  for (const [i, slot] of slots.entries()) {
    if (i === slots.length >> 1) yield surveyOf(resurveyed, slot.startMs);
    const has = (factor: Incident['factor']): boolean =>
      incidents.some((one) => one.factor === factor && touches(one, slot));
    const seat = seats.get(slot.fixture) as Seat;
    if (has('fixture') && !isBent) seat.bench.jig.bend(trouble.pose, trouble.bendDeg);
    isBent ||= has('fixture');
    const defect = random.uniform() < DEFECT_SHARE ? random.pick(defectsOf(recipe)) : undefined;
    const unit = seat.unit(`${seed} ${i}`, { defect, lot: `${seed} ${lots.indexOf(slot.lot)}` });
    if (has('lot')) unit.truth.offset[trouble.axis] = trouble.offsetG + random.normal(0.01);
    const chances = has('operator') ? CARELESS : USUAL;
    let { startMs } = slot;
    for (const outcome of ['error', 'aborted'] as const) {
      if (random.uniform() >= chances[outcome]) continue;
      yield { run: cutShort({ ...slot, startMs }, outcome, random) };
      startMs += RETRY_MS;
    }
    const conditions = {
      vibrationG: has('socket') ? trouble.vibrationG : 0,
      clumsiness: has('operator') ? 1.5 : 1,
      redo: random.uniform() < chances.redo,
    };
    const run = played(seat, unit, { ...slot, startMs }, conditions);
    yield { run };
    if (run.cause?.startsWith('noise'))
      yield { run: played(seat, unit, { ...slot, startMs: startMs + RETRY_MS }, conditions) };
  }

  const seat = seats.get(resurveyed) as Seat;
  const last = slots.findLast(({ fixture }) => fixture === resurveyed) as Slot;
  const checks = GOLDEN.repeats.flatMap(() =>
    GOLDEN.operators.flatMap((operator) => GOLDEN.units.map((unit) => ({ operator, unit }))),
  );
  for (const [i, { operator, unit }] of checks.entries()) {
    const slot = {
      ...last,
      operator,
      serial: `GOLD-${last.serial.split('-')[0]}-${unit}`,
      startMs: last.startMs + (i + 5) * RETRY_MS,
    };
    yield {
      run: played(
        seat,
        seat.unit(`${seed} golden ${unit}`, { lot: unit }),
        slot,
        { vibrationG: 0, clumsiness: 1, redo: false },
        true,
      ),
    };
  }
}
