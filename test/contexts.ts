import { AsyncLocalStorage } from 'node:async_hooks';
import { afterAll } from 'vitest';

// Once an AsyncLocalStorage has been used, as for plug-ins and sign-ins, Node 20 follows every promise, and a simulated run
// takes a quarter longer. Files share their worker, so each switches off what it used. The next use switches it on again.
const { prototype } = AsyncLocalStorage;
const { run } = prototype;
const used = new Set();
prototype.run = function (...args) {
  used.add(this);
  return run.apply(this, args);
};
afterAll(() => {
  prototype.run = run;
  for (const storage of used) storage.disable();
});
