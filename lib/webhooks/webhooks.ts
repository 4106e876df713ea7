import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { PlumblineError } from '../core/errors';
import { textSchema } from '../core/names';
import { audit } from '../records/audit';
import { commit, type Database } from '../records/database';
import { select } from '../records/query';
import { requireReach } from '../roles/confine';
import type { Actor } from '../roles/roles';

const isPlainHttp = (text: string): boolean =>
  /^https?:\/\//i.test(text) && URL.canParse(text) && !new URL(text).username && !new URL(text).password;

export const newWebhookSchema = z.strictObject({
  url: textSchema(200).refine(isPlainHttp, 'must start with http:// or https://, and hold no user name or password'),
  /** It gets simulated runs, or real ones, and never both. */
  simulated: z.boolean().default(false),
  /** It gets findings and fixture alarms too. */
  findings: z.boolean().default(false),
});

export const webhookSchema = z.object({
  id: z.int(),
  url: z.string(),
  simulated: z.boolean(),
  findings: z.boolean(),
  delivered: z.int(),
  waiting: z.int(),
  /** Why the run that has been tried most is still waiting. */
  problem: z.string().nullable(),
});
export type Webhook = z.infer<typeof webhookSchema>;

export function listWebhooks(database: Database, reader: Actor): Promise<Webhook[]> {
  const outbox = (table: string): string => `SELECT webhook_id, attempts, problem, delivered_at FROM ${table}`;
  const own = `FROM (${outbox('deliveries')} UNION ALL ${outbox('notices')}) sent WHERE webhook_id = webhooks.id AND delivered_at`;
  return select(
    database,
    webhookSchema,
    `SELECT id, url, simulated, findings, (SELECT count(*)::int ${own} IS NOT NULL) AS delivered,
       (SELECT count(*)::int ${own} IS NULL) AS waiting,
       (SELECT problem ${own} IS NULL ORDER BY attempts DESC LIMIT 1) AS problem
     FROM webhooks WHERE removed_at IS NULL AND (simulated OR ${!reader.simulated}) ORDER BY id`,
  );
}

/** It gets every run that finishes from now on. This is the only time that its secret is shown. */
export function addWebhook(
  database: Database,
  actor: Actor,
  { url, simulated = false, findings }: z.input<typeof newWebhookSchema>,
): Promise<{ id: number; secret: string }> {
  requireReach(actor, simulated);
  const secret = `whsec_${randomBytes(32).toString('base64')}`;
  return commit(database, async (transaction) => {
    await audit(transaction, { actor: actor.name, action: 'webhook', subject: url, simulated, detail: 'Added' });
    return transaction.webhook.create({
      data: { url, simulated, findings, secret },
      select: { id: true, secret: true },
    });
  });
}

export function removeWebhook(database: Database, actor: Actor, id: number): Promise<void> {
  return commit(database, async (transaction) => {
    const [row] = await transaction.webhook.updateManyAndReturn({
      where: { id, removedAt: null, simulated: actor.simulated || undefined },
      data: { removedAt: new Date() },
    });
    if (!row) throw new PlumblineError('not-found', 'There is no such webhook.');
    const waiting = await transaction.delivery.count({ where: { webhookId: id, deliveredAt: null } });
    const detail = `Removed, with ${waiting} undelivered`;
    await audit(transaction, {
      actor: actor.name,
      action: 'webhook',
      subject: row.url,
      simulated: row.simulated,
      detail,
    });
  });
}
