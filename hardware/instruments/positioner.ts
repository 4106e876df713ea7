import type { Angles } from '@/lib/calibration/fixtures/pose-sets';

/** Waits, and throws if the run has been stopped meanwhile. */
export type Pause = (ms: number) => Promise<void>;

/** Turns the unit to any pitch and roll. Every fault of its own is a `positioner` error that names the cause. */
export interface Positioner {
  /** It can find its own zero. One that cannot is left flat, so that a restart finds it there. */
  readonly homes: boolean;
  /** Its next move takes wherever it now stands for flat. */
  readonly assumesFlat: boolean;
  /** Connects and homes if need be, and returns once the unit rests there. If `pause` throws, the motion is stopped first. */
  moveTo(angles: Angles, pause: Pause): Promise<void>;
  close(): Promise<void>;
}
