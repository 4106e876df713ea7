import type { RunFilter } from '../records/filter';

/**
 * What each of the line's figures counts, as a filter to add to its selection. A figure's link is made from these, so that it
 * opens the very runs that were counted. None takes in a golden check.
 */
export const COUNTED = {
  runs: { only: 'production' },
  open: { only: 'unfinished' },
  finished: { only: 'finished' },
  completed: { only: 'completed' },
  passed: { only: 'production', outcome: 'pass' },
  failed: { only: 'production', outcome: 'fail' },
  errors: { only: 'production', outcome: 'error' },
  aborted: { only: 'production', outcome: 'aborted' },
  units: { attempt: 'first' },
  passedFirst: { attempt: 'first', outcome: 'pass' },
  failedFirst: { attempt: 'first', outcome: 'fail' },
  passedFinally: { attempt: 'first', latest: 'pass' },
  failedFinally: { attempt: 'first', latest: 'fail' },
} as const satisfies Record<string, RunFilter>;
