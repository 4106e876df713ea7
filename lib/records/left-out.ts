import { leftOutOf } from '../calibration/left-out';
import type { FullRun } from './run';

/** What a run's stated error does not count. Empty for a run that states none. */
export function leftOutOfRun(run: Pick<FullRun, 'fit' | 'curve' | 'survey'>): string[] {
  if (run.fit) return leftOutOf(run.fit, { survey: run.survey, levelled: true });
  return run.curve ? ['drift with temperature', 'ageing and hysteresis'] : [];
}
