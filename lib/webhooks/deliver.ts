import { Webhook as Signer } from 'standardwebhooks';
import { messageOf } from '../core/errors';
import { log } from '../log';
import type { Database } from '../records/database';
import type { Webhook } from '../records/generated/client';
import { streamRecords } from '../records/runs/list';

const ANSWER_DEADLINE_MS = 10_000;
/** A station that takes a run has it to itself for this long. If it dies, another sends the run after that. */
const LEASE_SECONDS = 30;
const LONGEST_WAIT_SECONDS = 300;

interface Outbox {
  table: string;
  /** With the webhook, it names an entry. The receiver gets it as the message's id. */
  key: string;
  bodyOf(database: Database, id: string): Promise<unknown>;
}

const OUTBOXES: Outbox[] = [
  {
    table: 'notices',
    key: 'id',
    bodyOf: async ({ prisma }, id) => (await prisma.notice.findUniqueOrThrow({ where: { id } })).body,
  },
  {
    table: 'deliveries',
    key: 'run_id',
    async bodyOf(database, run) {
      const { value: data } = await streamRecords(database, { run }).next();
      return { type: 'run.finished', timestamp: data.finishedAt, data };
    },
  },
];

/** Gives why the receiver did not take it; null if it did. */
async function post({ url, secret }: Webhook, id: string, body: string, stop: AbortSignal): Promise<string | null> {
  const now = new Date();
  const headers = {
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
    'webhook-signature': new Signer(secret).sign(id, now, body),
  };
  const cancel = new AbortController();
  const abort = (): void => cancel.abort(new Error(`No answer within ${ANSWER_DEADLINE_MS / 1000} s`));
  const timer = setTimeout(abort, ANSWER_DEADLINE_MS);
  stop.addEventListener('abort', abort);
  try {
    // A redirect would take the record somewhere that no administrator has named.
    const response = await fetch(url, { method: 'POST', body, headers, redirect: 'manual', signal: cancel.signal });
    await response.body?.cancel();
    return response.ok ? null : `It answered ${response.status}`;
  } catch (error) {
    return messageOf((error as Error).cause ?? error);
  } finally {
    clearTimeout(timer);
    stop.removeEventListener('abort', abort);
  }
}

/** Sends what is due, oldest first, until the receiver refuses one. A refused run waits twice as long each time, and for ever. */
async function drain(database: Database, webhook: Webhook, outbox: Outbox, stop: AbortSignal): Promise<void> {
  const { table, key } = outbox;
  const { pool } = database;
  while (!stop.aborted) {
    const { rows } = await pool.query<{ id: string; attempts: number }>(
      `UPDATE ${table} SET attempts = attempts + 1, due_at = now() + make_interval(secs => $2)
       WHERE (webhook_id, ${key}) = (
         SELECT webhook_id, ${key} FROM ${table}
         WHERE webhook_id = $1 AND delivered_at IS NULL AND due_at <= now()
           AND EXISTS (SELECT FROM webhooks WHERE id = $1 AND removed_at IS NULL)
         ORDER BY due_at LIMIT 1 FOR UPDATE SKIP LOCKED)
       RETURNING ${key} AS id, attempts`,
      [webhook.id, LEASE_SECONDS],
    );
    if (rows.length === 0) return;
    const [{ id, attempts }] = rows;
    const problem = await post(webhook, id, JSON.stringify(await outbox.bodyOf(database, id)), stop);
    await pool.query(
      `UPDATE ${table} SET problem = $3, due_at = now() + make_interval(secs => $4),
         delivered_at = CASE WHEN $3::text IS NULL THEN now() END
       WHERE webhook_id = $1 AND ${key} = $2 AND delivered_at IS NULL`,
      [webhook.id, id, problem, Math.min(LONGEST_WAIT_SECONDS, 2 ** (attempts - 1))],
    );
    if (problem) return log.warn({ webhook: webhook.id, id, attempts, problem }, 'webhook not delivered');
  }
}

/** Works on the outbox. Any number of stations may do so at once. */
export class Courier {
  private readonly draining = new Map<number, Promise<unknown>>();

  constructor(
    private readonly database: Database,
    private readonly stop: AbortSignal,
  ) {}

  /** Starts on each webhook that is not being worked on, so that a slow receiver holds up no other. */
  async deliverDue(simulatedToo: boolean): Promise<void> {
    const where = { removedAt: null, simulated: simulatedToo ? undefined : false };
    for (const webhook of await this.database.prisma.webhook.findMany({ where })) {
      if (this.draining.has(webhook.id)) continue;
      const work = Promise.all(OUTBOXES.map((outbox) => drain(this.database, webhook, outbox, this.stop)))
        .catch((error: unknown) => log.warn({ webhook: webhook.id, problem: messageOf(error) }, 'outbox not read'))
        .finally(() => this.draining.delete(webhook.id));
      this.draining.set(webhook.id, work);
    }
  }

  async finished(): Promise<void> {
    await Promise.all(this.draining.values());
  }
}
