import { AsyncLocalStorage } from 'node:async_hooks';

// A plug-in may throw in a timer of its own, or leave a promise to be rejected unheard. Node would end the process for that, and
// every socket's run with it. Node also carries a context into each timer and promise, which tells whose error it is.

export interface Owner {
  plugin: string;
  /** Told of each such error, where a part is there to fail for it. */
  blame?(error: unknown): void;
}

const owners = new AsyncLocalStorage<Owner | null>();

/** Whatever `job` starts belongs to this plug-in. */
export const asPlugin = <T>(owner: Owner, job: () => T): T => owners.run(owner, job);

/** For what the station does at a plug-in's request. Its ports and timers stay its own, and only the promise is the plug-in's. */
export const asStation = async <T>(job: () => Promise<T>): Promise<T> => await owners.run(null, job);

/** A timer that throws at every tick must not fill the log. */
const REPORT_EVERY_MS = 10_000;

/** Keeps the process alive through plug-ins' stray errors. Any other error is left to end it, as it would have. */
export function catchStrayErrors(report: (plugin: string, error: unknown) => void): void {
  const reportedMs = new Map<string, number>();
  const isTaken = (error: unknown): boolean => {
    const owner = owners.getStore();
    if (!owner) return false;
    owner.blame?.(error);
    if (performance.now() - (reportedMs.get(owner.plugin) ?? -Infinity) >= REPORT_EVERY_MS) {
      reportedMs.set(owner.plugin, performance.now());
      owners.run(null, () => report(owner.plugin, error));
    }
    return true;
  };
  for (const event of ['uncaughtException', 'unhandledRejection'])
    process.on(event, (error: unknown) => {
      if (isTaken(error) || process.listenerCount(event) > 1) return;
      console.error(error);
      process.exit(1);
    });
}
