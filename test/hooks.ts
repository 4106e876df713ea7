import { onTestFinished } from 'vitest';

/** Wraps a hook that lays a fault. If it has not been called when its test ends, nothing was tested, and the test fails. */
export function mustFire(what, hook) {
  const missed = new Error(`The hook for ${what} never fired.`);
  let fired = false;
  onTestFinished(() => {
    if (!fired) throw missed;
  });
  return (...args) => {
    fired = true;
    return hook(...args);
  };
}
