import { leftOutOfOlderFit, LEFT_OUT_OF_CURVES } from '../calibration/fitting/left-out';
import type { RunRecord } from './run';

/** What a run's stated error does not count. Empty for a run that states none. */
export function leftOutOfRun({ fit, curve }: Pick<RunRecord, 'fit' | 'curve'>): string[] {
  if (fit) return fit.uncertainty.leftOut ?? leftOutOfOlderFit(fit.calibration.model);
  return curve ? LEFT_OUT_OF_CURVES : [];
}
