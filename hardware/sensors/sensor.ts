import type { Vec3 } from '@/lib/calibration/maths/vector';

/** What a sensor's mode means for its samples. Known without touching the part. */
export interface SensorScale {
  /** What a reading is counted in. */
  unit: string;
  /** The nominal reading at 0 g, and its change for 1 g. For a tilt sensor, that is for one radian. */
  zero: number;
  perG: number;
  /** A reading at or beyond either of these is clipped. */
  range: [low: number, high: number];
  /** The channels after these are always at `zero`. */
  channels: 1 | 2 | 3;
  rateHz: number;
  /** How long to leave it between reads. */
  pollMs: number;
  /** The step between readings, where noise is too small to blur it, so that a sound part repeats itself. Otherwise 0. */
  coarseStep: number;
}

export interface GyroScale {
  countsPerDps: number;
  /** A reading of this size or more is clipped. */
  top: number;
}

export interface Samples {
  /** Raw readings in the chip's axes, oldest first. */
  samples: Vec3[];
  /** From a part with a magnetometer: the field at each of those samples, in its own counts. */
  fields?: Vec3[];
  /** From a part whose gyroscope is on: the rate at each of those samples, in its own counts. */
  rates?: Vec3[];
  /** Samples were lost from a FIFO before these. */
  overrun: boolean;
  /** One or two are missing among these. That spoils a turn, though not an average. */
  skipped?: boolean;
}

export interface SelfTest {
  shiftMg: Vec3;
  /** How far the reading moved between just before and just after. The shift means nothing unless this is small. */
  movedMg: number;
}

export interface Sensor {
  /** Whether `requireUndisturbed` can tell of a swap that is over. If not, it only sees an empty socket. */
  readonly showsSwaps: boolean;
  /** Checks the part's id and resets it, which clears old offsets. */
  identify(): Promise<void>;
  selfTest?(): Promise<SelfTest>;
  /** Starts sampling in the recipe's mode. */
  start(): Promise<void>;
  /** What has been sampled since the last call. A part with no FIFO gives its latest sample only. */
  read(): Promise<Samples>;
  /** Throws `unit-changed` if the part has lost what `start` set, as it does when it is swapped or loses power. */
  requireUndisturbed(): Promise<void>;
  /** Its own thermometer, once it is started. */
  readCelsius?(): Promise<number>;
  /** Asks for an id that no other unit has. */
  chipId?(): Promise<string>;
  close?(): Promise<void>;
}

/** A serial port on which a unit talks in lines. */
export interface LinePort {
  send(bytes: Uint8Array): Promise<void>;
  takeLines(): string[];
}

/** Reads that keep step with the samples hide how fast those come. So they are put out of step, by the golden ratio. */
export const offBeat = (scale: SensorScale): SensorScale => ({
  ...scale,
  pollMs: (1000 * (Math.floor(Math.max(0, (scale.pollMs * scale.rateHz) / 1000 - 0.5)) + 0.382)) / scale.rateHz,
});

/** The scale of a digital part with signed samples of so many bits. */
export function digitalScale(bits: number, perG: number, rateHz: number, fifo: boolean, noiseMg: number): SensorScale {
  const top = 2 ** (bits - 1) - 1;
  const pollMs = fifo ? Math.min(40, 10_000 / rateHz) : 400 / rateHz;
  const coarseStep = (noiseMg * perG) / 1000 < 0.6 ? 1 : 0;
  return { unit: 'counts', zero: 0, perG, range: [-top, top], channels: 3, rateHz, pollMs, coarseStep };
}

/** The scale of a part whose bits are not known. No noise can be trusted to blur a step of 2 mg or more. */
export function scaleOfCounts({
  countsPerG,
  rangeG,
  rateHz,
}: Record<'countsPerG' | 'rangeG' | 'rateHz', number>): Omit<SensorScale, 'pollMs'> {
  const top = Math.round(rangeG * countsPerG) - 1;
  return {
    unit: 'counts',
    zero: 0,
    perG: countsPerG,
    range: [-top, top],
    channels: 3,
    rateHz,
    coarseStep: Number(countsPerG <= 512),
  };
}
