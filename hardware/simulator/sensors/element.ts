import type { Vec3 } from '@/lib/calibration/maths/vector';
import type { SimulatedAdapter } from '../port';
import type { Target } from '../wire';

/** The sensing element inside any simulated sensor, in the chip's axes. */
export interface Element {
  /** In g. */
  senseAt(ms: number): Vec3;
  /** In microtesla. */
  fieldAt(ms: number): Vec3;
  /** In °/s, with no noise. Its noise is on channels 3 to 5. */
  rateAt(ms: number): Vec3;
  /** How many times its nominal rate an IMU samples at. */
  clockFactor: number;
  /** What its own thermometer says, which is some degrees out. */
  celsiusAt(ms: number): number;
  /** The next sample of a channel's noise, in units of the data sheet's scatter. */
  noiseAt(ms: number, axis: number): number;
  /** 0 for a part whose self-test is dead. */
  selfTestFactor: number;
}

export type SensorFault = 'wrong-id' | 'frozen' | 'repeating' | 'silent' | 'clipped';

/** A sensor from the far side of its wires. It is on the bus, or talks on a serial port. */
export interface SimulatedSensor {
  fault: SensorFault | null;
  targets: Target[];
  talker?: SimulatedAdapter;
  powerCycle(): void;
}

export const quantise = (counts: number, bits: number): number =>
  Math.max(-(2 ** (bits - 1)), Math.min(2 ** (bits - 1) - 1, Math.round(counts)));
