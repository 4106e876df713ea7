import type { Curve } from '../calibration/other-sensors/curve';
import type { ErrorSize } from '../calibration/fitting/fit';
import type { Thermal } from '../calibration/thermal';
import { say as inEnglish, type Say, type Text } from '../language/say';
import type { FullRun, Measurement, MemoryState, Outcome } from './run';

// The words for the names in a record. Pages, messages and certificates all take them from here.

const POSES: Record<string, Text> = {
  '': 'pose {n}',
  check: 'check pose {n}',
  free: 'free pose {n}',
  flat: 'flat pose',
  side: 'side pose',
  front: 'front pose',
  right: 'right-side pose',
  sweep: 'sweep pose {n}',
  fall: 'free fall',
};

/** `3` is "pose 3", `check1` "check pose 1", `free7` "free pose 7". */
export function poseTitle(label: string, say: Say = inEnglish): string {
  const [, kind, n] = /^(\D*)(\d*)$/.exec(label) ?? ['', label, ''];
  return Object.hasOwn(POSES, kind) ? say(POSES[kind], { n }) : `${label} pose`;
}

export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const WORDS: Record<string, Text> = {
  noise: 'noise',
  tiltNoise: 'noise',
  sweep: 'worst sweep pose',
  heading: 'heading error',
  hardIron: 'hard iron',
  softIron: 'soft iron',
  field: 'field strength',
  fieldError: 'worst field error',
  zero: 'zero error',
  span: 'span error',
  offset: 'offset',
  scatter: 'scatter',
  cosine: 'cosine',
  sine: 'sine',
  selfTest: 'self-test shift',
  crossAxis: 'cross-axis',
  mounting: 'mounting angle',
  fit: 'worst fit pose',
  worstError: 'predicted worst error',
  offsetDrift: 'offset drift',
  gainDrift: 'gain drift',
  mountingDrift: 'mounting drift',
  length: 'length error',
  angle: 'angle error',
  gain: 'gain error',
  outputOffset: 'offset of',
  amplitude: 'amplitude error of',
  mismatch: 'amplitude mismatch',
  phase: 'phase error',
  goldenShift: 'shift from the golden reference',
};

/** `check1.length.t2` is "Check pose 1 length error at temperature 2". */
export function measurementTitle(name: string, say: Say = inEnglish): string {
  const words = name.split('.').map((part) => {
    if (/^(check\d+|front|right)$/.test(part)) return poseTitle(part, say);
    if (/^t\d+$/.test(part)) return say('at temperature {n}', { n: part.slice(1) });
    return /^[xyz]{1,2}$/.test(part) ? part.toUpperCase() : Object.hasOwn(WORDS, part) ? say(WORDS[part]) : part;
  });
  return capitalise(words.join(' '));
}

/** Three or four figures, and never an exponent. */
export function figure(value: number | null): string {
  if (value === null || !Number.isFinite(value)) return 'not a number';
  const size = Math.abs(value);
  return value.toFixed(size >= 1000 || size === 0 ? 0 : size >= 10 ? 1 : size >= 1 ? 2 : size >= 0.01 ? 3 : 5);
}

export const withUnit = (text: string, unit: string): string => `${text}${unit === '°' ? '' : ' '}${unit}`;

export function limitText(
  { low, high, unit, guard }: Pick<Measurement, 'low' | 'high' | 'unit' | 'guard'>,
  say: Say = inEnglish,
): string {
  const both = low === -(high ?? NaN) ? `±${high}` : say('{n} to {m}', { n: low, m: high });
  const limit = withUnit(
    low === null ? say('at most {n}', { n: high }) : high === null ? say('at least {n}', { n: low }) : both,
    unit,
  );
  return guard > 0
    ? say('{limit}, less a guard band of {guard}', { limit, guard: withUnit(figure(guard), unit) })
    : limit;
}

export function describeMeasurement(measurement: Measurement, say: Say = inEnglish): string {
  const { name, value, unit } = measurement;
  return say('{name} is {value}; the limit is {limit}.', {
    name: measurementTitle(name, say),
    value: withUnit(figure(value), unit),
    limit: limitText(measurement, say),
  });
}

export const MEMORY_TITLES: Record<MemoryState, Text> = {
  untouched: 'Not written',
  writing: 'Partly written, not locked',
  written: 'Written, not locked',
  locking: 'Lock not confirmed',
  locked: 'Written and locked',
};

/** A failed run's cause is a measurement; any other's is an error code. */
export const causeTitle = (outcome: Outcome | null, cause: string): string =>
  outcome === 'fail' ? measurementTitle(cause) : capitalise(cause.replaceAll('-', ' '));

export const errorSizeText = ({ rmsMg, maxMg }: ErrorSize): string =>
  `${figure(rmsMg)} mg RMS, ${figure(maxMg)} mg at worst`;

/** What one set of a calibration's coefficients stands for. */
export function setTitle(thermal: Thermal | null, set: number): string {
  if (!thermal) return 'Value';
  return thermal.kind === 'piecewise'
    ? `At ${thermal.knotsC[set].toFixed(1)} °C`
    : ['At 25 °C', 'Per °C', 'Per °C²'][set];
}

export const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? '' : 's'}`;

export const offsetRegistersText = ([x, y, z]: number[]): string =>
  `OFF_X ${x}, OFF_Y ${y}, OFF_Z ${z}. They are volatile: firmware must write them after every power-up and reset.`;

export const memoryTitle = ({ memory, recipeDefinition }: FullRun): string =>
  recipeDefinition.store ? MEMORY_TITLES[memory] : 'None: recorded only';

export const CURVE_FORMULAS: Record<Curve['kind'], string> = {
  linear: 'Degrees = (reading - reading at 0°) / reading per degree.',
  'multi-point': 'Degrees follow straight lines between these points.',
  polynomial: 'Degrees = the sum of the terms, where x = (reading - centre) / span.',
};
