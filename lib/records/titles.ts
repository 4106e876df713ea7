import type { ErrorSize } from '../calibration/fitting/fit';
import type { TurnFault } from '../calibration/gyroscope/gyroscope';
import type { Curve } from '../calibration/other-sensors/curve';
import type { Thermal } from '../calibration/thermal';
import { fixed, phrase, rough, type Key, type Phrase, type Value } from '../core/phrase';
import { capitalise, ENGLISH, inEnglish, type Say, type Voice } from '../core/voice';
import type { Measurement, MemoryState, Outcome } from './run';

// The words for the names in a record. Pages, messages and certificates all take them from here.

const POSES: Record<string, Key> = {
  '': 'term.pose',
  check: 'term.checkPose',
  free: 'term.freePose',
  flat: 'term.flatPose',
  side: 'term.sidePose',
  front: 'term.frontPose',
  right: 'term.rightSidePose',
  sweep: 'term.sweepPose',
  fall: 'term.freeFall',
};

/** `3` is "pose 3", `check1` "check pose 1", `free7` "free pose 7". */
export function posePhrase(label: string): Phrase {
  const [, kind, n] = /^(\D*)(\d*)$/.exec(label) ?? ['', label, ''];
  return Object.hasOwn(POSES, kind) ? phrase(POSES[kind], { n }) : phrase('term.namedPose', { label });
}

export const poseTitle = (label: string, say: Say = inEnglish): string => say(posePhrase(label));

const WORDS: Record<string, Key> = {
  noise: 'term.noise',
  tiltNoise: 'term.noise',
  sweep: 'term.worstSweepPose',
  heading: 'term.headingError',
  hardIron: 'term.hardIron',
  softIron: 'term.softIron',
  field: 'term.fieldStrength',
  fieldError: 'term.worstFieldError',
  zero: 'term.zeroError',
  span: 'term.spanError',
  offset: 'term.offset',
  scatter: 'term.scatter',
  cosine: 'term.cosine',
  sine: 'term.sine',
  selfTest: 'term.selfTestShift',
  crossAxis: 'term.crossAxis',
  mounting: 'term.mountingAngle',
  fit: 'term.worstFitPose',
  worstError: 'term.predictedWorstError',
  offsetDrift: 'term.offsetDrift',
  gainDrift: 'term.gainDrift',
  mountingDrift: 'term.mountingDrift',
  length: 'term.lengthError',
  angle: 'term.angleError',
  gain: 'term.gainError',
  outputOffset: 'term.offsetOf',
  amplitude: 'term.amplitudeError',
  mismatch: 'term.amplitudeMismatch',
  phase: 'term.phaseError',
  goldenShift: 'term.shiftFromGolden',
  gyroNoise: 'term.gyroNoise',
  gyroBias: 'term.gyroBias',
  gyroDrift: 'term.gyroDrift',
  gyroClock: 'term.gyroClock',
  gyroGain: 'term.gyroGain',
  gyroMisalignment: 'term.gyroMisalignment',
  gyroTurn: 'term.gyroTurn',
  gyroError: 'term.gyroError',
};

/** `check1.length.t2` is "Check pose 1 length error at temperature 2". */
export function measurementPhrase(name: string): Phrase {
  const parts = name.split('.').map((part) => {
    if (/^(check\d+|front|right)$/.test(part)) return posePhrase(part);
    if (/^t\d+$/.test(part)) return phrase('term.temperature', { n: part.slice(1) });
    return /^[xyz]{1,2}$/.test(part) ? part.toUpperCase() : Object.hasOwn(WORDS, part) ? phrase(WORDS[part]) : part;
  });
  return { ...phrase('term.sequence', { parts }), capital: true };
}

export const measurementTitle = (name: string, say: Say = inEnglish): string => say(measurementPhrase(name));

export const withUnit = (text: string, unit: string): string => `${text}${unit === '°' ? '' : ' '}${unit}`;

const quantity = (value: Value, unit: string): Value =>
  unit === '°' ? phrase('term.value', { value }) : [value, unit];

type Limit = Pick<Measurement, 'low' | 'high' | 'unit' | 'guard'>;

function rangePhrase({ low, high }: Limit): Phrase {
  if (low === null) return phrase('term.atMost', { n: high });
  if (high === null) return phrase('term.atLeast', { n: low });
  return low === -high ? phrase('term.high', { high }) : phrase('term.to', { n: low, m: high });
}

function limitPhrase(given: Limit): Phrase {
  const { unit, guard } = given;
  const limit = quantity(rangePhrase(given), unit);
  return guard > 0
    ? phrase('term.lessGuardBand', { limit, guard: quantity(rough(guard), unit) })
    : phrase('term.sequence', { parts: limit });
}

export const limitText = (limit: Limit, say: Say = inEnglish): string => say(limitPhrase(limit));

export const describeMeasurement = (measurement: Measurement): Phrase =>
  phrase('term.limit', {
    name: measurementPhrase(measurement.name),
    value: quantity(rough(measurement.value), measurement.unit),
    limit: limitPhrase(measurement),
  });

export const MEMORY_TITLES: Record<MemoryState, Key> = {
  untouched: 'term.notWritten',
  writing: 'term.partlyWrittenNot',
  written: 'term.writtenNotLocked',
  locking: 'term.lockNotConfirmed',
  locked: 'term.writtenLocked',
};

/** A failed run's cause is a measurement; any other's is an error code. Only a gate ends a run with `conflict`. */
export function causeTitle(outcome: Outcome | null, cause: string, { say, word }: Voice = ENGLISH): string {
  if (outcome === 'fail') return measurementTitle(cause, say);
  return cause === 'conflict' ? say('runs.causeRefused') : word(capitalise(cause.replaceAll('-', ' ')));
}

export const errorSizeText = ({ rmsMg, maxMg }: ErrorSize, say: Say = inEnglish): string =>
  say('term.mgRmsMg', { rmsMg: rough(rmsMg), maxMg: rough(maxMg) });

/** What one set of a calibration's coefficients stands for. */
export function setTitle(thermal: Thermal | null, set: number, say: Say = inEnglish): string {
  if (!thermal) return say('term.valueHeading');
  if (thermal.kind === 'piecewise') return say('term.c', { t: fixed(thermal.knotsC[set], 1) });
  return set === 0 ? say('term.c', { t: 25 }) : say(set === 1 ? 'term.perC' : 'term.perCSquared');
}

export const offsetRegistersText = ([x, y, z]: number[], say: Say = inEnglish): string =>
  say('term.offXOff', { x, y, z });

export const memoryKey = ({ memory, lockable }: { memory: MemoryState; lockable: boolean }): Key =>
  memory === 'written' && !lockable ? 'term.writtenMemoryCannot' : MEMORY_TITLES[memory];

export const leftOutTitle = (parts: string[], { say, word }: Voice): string =>
  say('term.statedErrorLeaves', { parts: parts.map(word).join('; ') });

export const TURN_FAULT_TITLES: Record<TurnFault, Key> = {
  lost: 'term.turnLost',
  clipped: 'term.turnClipped',
  long: 'term.turnLong',
  disagrees: 'term.turnDisagrees',
};

export const CURVE_FORMULAS: Record<Curve['kind'], Key> = {
  linear: 'term.degreesReadingReading',
  'multi-point': 'term.degreesFollowStraight',
  polynomial: 'term.degreesSumTerms',
};
