import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { log } from '../log';
import type { Database } from '../records/database';
import { databaseState } from '../records/health';
import type { Socket } from './socket/socket';
import type { Station } from './station';
import type { Activity } from './socket/view';

/** Logs each run of a station as it ends, and keeps its Prometheus metrics. Gives a way to read them. */
export function observe(database: Database, station: Station | null): () => Promise<string> {
  const registers = [new Registry()];
  collectDefaultMetrics({ register: registers[0] });
  const labelNames = ['station', 'socket', 'simulated'];
  const named = (name: string, help: string, ...more: string[]): ConstructorParameters<typeof Counter>[0] => ({
    name: `plumbline_${name}`,
    help,
    registers,
    labelNames: [...labelNames, ...more],
  });
  const runs = new Counter(named('runs_total', 'Visits of a unit to a socket, by how they ended', 'recipe', 'outcome'));
  const locks = new Counter(named('locks_total', 'Units locked'));
  const overruns = new Counter(named('sample_overruns_total', 'Times that samples were lost before they were read'));
  const busy = new Gauge({ ...named('socket_busy', 'Whether the socket is in use'), collect: undefined });
  const seconds = new Histogram({
    ...named('run_seconds', 'From the scan to the result', 'recipe'),
    collect: undefined,
    buckets: [5, 10, 15, 20, 30, 45, 60, 120, 600, 3600, 14_400],
  });
  const up = new Gauge({ name: 'plumbline_database_up', help: 'Whether the database can save a run', registers });
  const waiting = new Gauge({ name: 'plumbline_webhooks_waiting', help: 'Runs not yet delivered', registers });

  const follow = (socket: Socket): void => {
    let last: Activity | null = null;
    let startMs: number = 0;
    socket.subscribe(({ station: name, socket: place, simulated, setup, activity, result }) => {
      const labels = { station: name, socket: place, simulated: String(simulated) };
      if (activity && !last) startMs = performance.now();
      if (!activity !== !last) busy.set(labels, Number(activity !== null));
      if (activity && activity.overruns !== last?.overruns)
        overruns.inc(labels, activity.overruns - (last?.overruns ?? 0));
      if (last && !activity && result?.kind === 'run') {
        const { runId, serial, status, cause, message, memory } = result;
        const recipe = last.recipe;
        const outcome = result.outcome ?? status;
        runs.inc({ ...labels, recipe, outcome });
        seconds.observe({ ...labels, recipe }, (performance.now() - startMs) / 1000);
        locks.inc(labels, Number(memory === 'locked'));
        const { operator, lot } = setup;
        const about = { runId, serial, recipe, lot, operator, outcome, cause, message, memory };
        log.info({ ...labels, simulated, ...about }, 'run ended');
      }
      last = activity;
    });
  };
  station?.sockets.forEach(follow);

  return async () => {
    const where = { deliveredAt: null, webhook: { removedAt: null, simulated: station?.simulated ?? false } };
    const [state, count] = await Promise.all([
      databaseState(database.pool),
      database.prisma.delivery.count({ where }).catch(() => null),
    ]);
    up.set(Number(state === 'ok' && count !== null));
    if (count !== null) waiting.set(count);
    return registers[0].metrics();
  };
}
