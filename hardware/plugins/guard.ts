import vm from 'node:vm';
import { z } from 'zod';
import type { Clock } from '@/lib/core/clock';
import { isPlumblineError, parseOrRefuse, type ErrorCode } from '@/lib/core/errors';
import { phrase } from '@/lib/core/phrase';
import { phraseOf, SpokenError } from '@/lib/core/spoken';
import type { PartContext, Plugin } from '@/lib/core/plugin';
import type { LoadedPlugin, PluginKind, Plugins } from './plugins';
import { asPlugin, asStation, type Owner } from './stray-errors';

const USUAL_DEADLINE_MS = 10_000;

// Only `vm` can end a loop that never yields. It is no sandbox: a plug-in has all the rights of the station.
const CALL = new vm.Script('job()');
const caller = vm.createContext({ job: null });

class Overdue extends SpokenError {
  constructor(deadlineMs: number) {
    super('timeout', phrase('plugin.didNotFinish', { deadlineMs }));
  }
}

/** In real time, whatever the run's clock. */
export async function withinDeadline<T>(job: () => T | Promise<T>, deadlineMs: number): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const overdue = new Promise<never>(
    (_, reject) => (timer = setTimeout(() => reject(new Overdue(deadlineMs)), deadlineMs)),
  );
  try {
    caller.job = job;
    return await Promise.race([
      CALL.runInContext(caller, { timeout: Math.ceil(deadlineMs) }) as T | Promise<T>,
      overdue,
    ]);
  } catch (error) {
    throw (error as { code?: unknown } | null)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT'
      ? new Overdue(deadlineMs)
      : error;
  } finally {
    clearTimeout(timer);
  }
}

type Maker<Kind extends PluginKind> = NonNullable<Plugin[Kind]>[string];
type PartOf<Kind extends PluginKind> = Awaited<ReturnType<Maker<Kind>>>;
type ContextOf<Kind extends PluginKind> = Omit<Parameters<Maker<Kind>>[0], keyof PartContext>;

export const ANY_RESULT = z.unknown().transform((): void => undefined);

/** One part of a plug-in. Each call has a deadline, its result is checked, and its failure names the plug-in. */
export class Guarded<Kind extends PluginKind> {
  /** A call that is overdue may still be running, so the part is cut off from the unit for good. */
  private abandoned: Overdue | null = null;
  private part: Promise<PartOf<Kind>> | null = null;
  /** An error from the part's own timer or promise, which no call has failed for yet. */
  private stray: { error: unknown } | null = null;
  private readonly loaded: LoadedPlugin;

  constructor(
    plugins: Plugins,
    private readonly kind: Kind,
    private readonly asked: { name: string; options: Record<string, unknown> },
    /** What its failures are recorded as. */
    private readonly code: ErrorCode,
    private readonly clock: Clock,
    private readonly context: (requireLive: () => void) => ContextOf<Kind>,
  ) {
    this.loaded = plugins.find(kind, asked.name);
  }

  async call<Result>(
    method: keyof PartOf<Kind> & string,
    result: z.ZodType<Result>,
    ...given: unknown[]
  ): Promise<Result> {
    const { name: plugin, deadlineMs = USUAL_DEADLINE_MS } = this.loaded.plugin;
    const owner: Owner = { plugin, blame: (error) => void (this.stray ??= { error }) };
    const own = <T>(job: () => T | Promise<T>): Promise<T> => withinDeadline(() => asPlugin(owner, job), deadlineMs);
    try {
      this.requireLive();
      const part = (await (this.part ??= own(() => this.make()))) as Record<string, unknown> | null;
      const job = part?.[method];
      if (typeof job !== 'function') throw new SpokenError(this.code, phrase('plugin.noSuchFunction'));
      // A store that has gone wrong must not begin a write or a lock. Any other call is made first, since it may be the one
      // that stops a motor. No call is cut short, since it may be a lock.
      if (this.kind === 'stores' && method !== 'close') this.requireNoStray();
      const answer = await own(() => job.apply(part, given) as unknown);
      this.requireNoStray();
      return parseOrRefuse(result, answer, 'Its result');
    } catch (thrown) {
      if (thrown instanceof Overdue) this.abandoned = thrown;
      // A call whose timer threw never ends, and the throw says more than the deadline does.
      const error = (thrown instanceof Overdue && this.takeStray()) || thrown;
      const code =
        isPlumblineError(error) && ['no-answer', 'adapter', 'port', 'bus'].includes(error.code)
          ? error.code
          : this.code;
      const { name } = this.asked;
      throw new SpokenError(code, phrase('plugin.plugFailed', { plugin, name, method, why: phraseOf(error) }), {
        cause: error,
      });
    }
  }

  /** Nothing depends on it, so a failure is passed over. The next call makes the part afresh. */
  async close(): Promise<void> {
    if (this.part) await this.call('close' as keyof PartOf<Kind> & string, ANY_RESULT).catch(() => undefined);
    this.part = null;
    this.stray = null;
  }

  /** It fails one call only, so that a store can still be asked whether a lock took effect. */
  private takeStray(): SpokenError | null {
    const { stray } = this;
    this.stray = null;
    return (
      stray &&
      new SpokenError(this.code, phrase('plugin.unhandledError', { why: phraseOf(stray.error) }), {
        cause: stray.error,
      })
    );
  }

  private requireNoStray(): void {
    const error = this.takeStray();
    if (error) throw error;
  }

  private readonly requireLive = (): void => {
    if (this.abandoned) throw this.abandoned;
  };

  private make(): PartOf<Kind> {
    const { plugin, settings, folder } = this.loaded;
    const { asked, clock } = this;
    const make = plugin[this.kind]?.[asked.name] as (context: object) => PartOf<Kind>;
    const time = { sleep: (ms: number) => asStation(() => clock.sleep(ms)), now: () => clock.now() };
    return make({
      settings,
      folder,
      options: structuredClone(asked.options),
      ...time,
      ...this.context(this.requireLive),
    });
  }
}
