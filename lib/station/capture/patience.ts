import type { Stillness } from '../../calibration/capture/stillness';
import type { PlumblineError } from '../../core/errors';
import { phrase, rough, type Phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';

export const NOT_STILL_MS = 30_000;
const POSE_TIMEOUT_MS = 600_000;
/** How long one unit may keep a fixture in a pose that its neighbours have finished, beyond a capture's own time. */
const LAGGING_MS = 4000;

const MOTION_WORDS = { scatter: 'capture.scatter', drift: 'capture.drifts', knock: 'capture.knocked' } as const;

/** What shows that the fixture is at rest in the wanted pose, if anything does. */
export type Witness = 'neighbours' | 'positioner' | null;

function notStill(what: Phrase, worst: Stillness['worst'] | null): PlumblineError {
  if (!worst) return new SpokenError('sensor', phrase('capture.samplesLostFaster'));
  const motion = phrase(MOTION_WORDS[worst.test]);
  return new SpokenError(
    'not-still',
    phrase('capture.mgLimitMg', { what, motion, valueMg: rough(worst.valueMg), limitMg: rough(worst.limitMg) }),
  );
}

/** Gives the check that ends a wait for a pose, with the reason, once it has gone on too long. */
export function patienceFrom(
  startMs: number,
  captureMs: number,
): (nowMs: number, objection: Phrase | null, witness: Witness, worst: Stillness['worst'] | null) => void {
  let inPoseSinceMs = startMs;
  let laggingSinceMs = startMs;
  return (nowMs, objection, witness, worst) => {
    if (objection) inPoseSinceMs = nowMs;
    if (nowMs - inPoseSinceMs > NOT_STILL_MS + captureMs)
      throw notStill(phrase('capture.unitNotStill', { n: NOT_STILL_MS / 1000 }), worst);
    if (!witness || (witness === 'positioner' && !objection)) laggingSinceMs = nowMs;
    if (nowMs - laggingSinceMs > LAGGING_MS + captureMs) {
      if (!objection) throw notStill(phrase('capture.unitNotStillThough'), worst);
      throw witness === 'positioner'
        ? new SpokenError('positioner', phrase('capture.unitDoesNot', { objection }))
        : new SpokenError('timeout', phrase('capture.unitDoesNotFollow', { objection }));
    }
    if (nowMs - startMs > POSE_TIMEOUT_MS)
      throw new SpokenError('timeout', phrase('capture.unitDidNot', { n: POSE_TIMEOUT_MS / 60_000 }));
  };
}
