import { hex } from '../../bus';
import { digitalScale, offBeat, type GyroScale, type SensorScale } from '../sensor';
import type { Description, RegisterStep } from './description';

type Gyro = NonNullable<Description['gyro']>;

export interface DescribedMode {
  description: Description;
  rangeG: number;
  rateHz: number;
  /** With none, a gyroscope stays off. */
  gyroRangeDps?: number;
}

export function rangeOf({ description, rangeG }: DescribedMode): Required<Description['ranges'][number]> {
  return {
    bits: description.data.bits,
    ...(description.ranges.find(({ g }) => g === rangeG) ?? description.ranges[0]),
  };
}

export const describedNoiseMg = ({ description, rateHz }: DescribedMode): number =>
  (description.noiseUgPerRootHz / 1000) * Math.sqrt(rateHz / 2);

export function describedScale(given: DescribedMode): SensorScale {
  const mode = asRun(given);
  const { bits, countsPerG } = rangeOf(mode);
  const scale = digitalScale(bits, countsPerG, mode.rateHz, Boolean(mode.description.fifo), describedNoiseMg(mode));
  return gyroRangeOf(mode) ? offBeat(scale) : scale;
}

export const gyroRangeOf = ({ description, gyroRangeDps }: DescribedMode): Gyro['ranges'][number] | undefined =>
  description.gyro?.ranges.find(({ dps }) => dps === gyroRangeDps);

export function describedGyroScale(mode: DescribedMode): GyroScale | null {
  const range = gyroRangeOf(mode);
  if (!range) return null;
  // A part may stop a few counts short of its bits' end.
  return { countsPerDps: range.countsPerDps, top: Math.floor(0.998 * 2 ** (mode.description.data.bits - 1)) };
}

/** The mode as the part runs it. With the gyroscope on, that has its further steps, and is read from its FIFO. */
export function asRun<Mode extends DescribedMode>(mode: Mode): Mode {
  const { description } = mode;
  const { gyro } = description;
  const range = gyroRangeOf(mode);
  if (!gyro || !range) return mode;
  const codes = {
    gyroRange: Number(range.code),
    fifoRate: Number(gyro.rates.find(({ hz }) => hz === mode.rateHz)?.code),
    rate: 0,
  };
  const further = gyro.start.map((step): RegisterStep => {
    if (!('write' in step)) return step;
    const value = (step.with ?? []).reduce((bits, field) => bits | codes[field], Number(step.value));
    return { ...step, value: hex(value), with: step.with?.filter((field) => field === 'rate') };
  });
  const data = { ...description.data, register: gyro.fifo.register };
  return {
    ...mode,
    description: { ...description, start: [...description.start, ...further], data, fifo: gyro.fifo, ready: undefined },
  };
}
