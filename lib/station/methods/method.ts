import type { Model } from '../../calibration/models';
import type { Capture, Measurement, RunRecord } from '../../records/run';
import type { RunChange } from '../../records/runs/save';
import type { ValuesOf } from '../../records/steps/step';
import type { PlannedPose } from '../capture/pose-plan';

export interface Assessment {
  /** What the fit's step says of it. */
  summary: ValuesOf<'fit'>;
  /** The fit and its residuals, for the record. */
  record: RunChange;
  measurements: Measurement[];
  /** Null where the calibration has no form in bytes. */
  block: { encode(serial: string): Uint8Array; recheck(memory: Uint8Array): Measurement[] } | null;
}

/** All that a run needs to know of the kind of calibration that it makes. */
export interface Method {
  plan: PlannedPose[];
  /** Poses by hand are added to the plan until they determine this. */
  freeModel?: Model;
  /** The limits that these captures miss by themselves, before any fit. */
  misses?(captures: Capture[]): Measurement[];
  /** The capture, of one temperature, that disagrees with the others by more than noise and seating explain. */
  outlier(captures: Capture[]): Capture | null;
  /** The pose to turn to next, where the turns between these captures do not yet determine a gyroscope. */
  furtherTurn?(made: Capture[]): string | null;
  /**
   * `made` is every capture in the order that it was made, with those that were redone. With a `stored` run, the calibration
   * that it wrote is judged by these captures, in place of a new one.
   */
  assess(captures: Capture[], made: Capture[], stored?: RunRecord): Assessment;
}
