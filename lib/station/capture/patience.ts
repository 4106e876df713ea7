import type { Stillness } from '../../calibration/capture/stillness';
import { PlumblineError } from '../../errors';
import { figure } from '../../records/titles';

export const NOT_STILL_MS = 30_000;
const POSE_TIMEOUT_MS = 600_000;
/** How long one unit may keep a fixture in a pose that its neighbours have finished, beyond a capture's own time. */
const LAGGING_MS = 4000;

const MOTION_WORDS = { scatter: 'its scatter is', drift: 'it drifts by', knock: 'it is knocked by' };

/** What shows that the fixture is at rest in the wanted pose, if anything does. */
export type Witness = 'neighbours' | 'positioner' | null;

function notStill(what: string, worst: Stillness['worst'] | null): PlumblineError {
  if (!worst) return new PlumblineError('sensor', 'Samples are lost faster than they are read. Lower the sample rate.');
  const figures = `${MOTION_WORDS[worst.test]} ${figure(worst.valueMg)} mg, and the limit is ${figure(worst.limitMg)} mg`;
  return new PlumblineError('not-still', `${what}: ${figures}.`);
}

/** Gives the check that ends a wait for a pose, with the reason, once it has gone on too long. */
export function patienceFrom(
  startMs: number,
  captureMs: number,
): (nowMs: number, objection: string | null, witness: Witness, worst: Stillness['worst'] | null) => void {
  let inPoseSinceMs = startMs;
  let laggingSinceMs = startMs;
  return (nowMs, objection, witness, worst) => {
    if (objection) inPoseSinceMs = nowMs;
    if (nowMs - inPoseSinceMs > NOT_STILL_MS + captureMs)
      throw notStill(`The unit was not still for ${NOT_STILL_MS / 1000} s`, worst);
    if (!witness || (witness === 'positioner' && !objection)) laggingSinceMs = nowMs;
    if (nowMs - laggingSinceMs > LAGGING_MS + captureMs) {
      if (!objection) throw notStill('The unit was not still, though the others on its fixture were', worst);
      throw witness === 'positioner'
        ? new PlumblineError('positioner', `The unit does not follow the positioner. ${objection}`)
        : new PlumblineError('timeout', `The unit does not follow the others on its fixture. ${objection}`);
    }
    if (nowMs - startMs > POSE_TIMEOUT_MS)
      throw new PlumblineError(
        'timeout',
        `The unit did not reach the pose within ${POSE_TIMEOUT_MS / 60_000} minutes.`,
      );
  };
}
