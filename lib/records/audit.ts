import { z } from 'zod';
import { textSchema } from '../core/names';
import { visibleTo } from '../roles/confine';
import type { Actor } from '../roles/roles';
import type { Database, Transaction } from './database';

export const AUDIT_ACTIONS = [
  'recipe',
  'release',
  'sensor',
  'survey',
  'disposition',
  'golden-rule',
  'retest',
  'lock',
  'user',
  'token',
  'webhook',
  'rig',
  'setting',
] as const;

export const auditEntrySchema = z.object({
  id: z.int(),
  at: z.iso.datetime(),
  actor: z.string(),
  action: z.enum(AUDIT_ACTIONS),
  subject: z.string(),
  simulated: z.boolean(),
  detail: z.string(),
});
export type AuditEntry = z.infer<typeof auditEntrySchema>;

export const auditQuerySchema = z.strictObject({
  action: z.enum(AUDIT_ACTIONS).optional(),
  actor: textSchema(80).optional(),
  subject: textSchema(200).optional(),
  /** The id of the last entry of the page before. */
  before: z.coerce.number().pipe(z.int32()).optional(),
  limit: z.coerce.number().int().min(1).max(1000).default(100),
});

/** It takes the change's own transaction, so that neither can be there without the other. */
export async function audit(transaction: Transaction, entry: Omit<AuditEntry, 'id' | 'at'>): Promise<void> {
  await transaction.auditEntry.create({ data: entry, select: { id: true } });
}

/**
 * The ids of the entries about the name $1, in any spelling. Where entries have that very spelling, those of other spellings
 * are somebody else's, except decisions, which reach every spelling. A bulk step is about each of its units and their lots:
 * its entry has the time, the author and the reason of their decisions.
 */
const ABOUT_SQL = `
  SELECT id FROM audit_entries WHERE name_key(subject) = name_key($1) AND (
    subject = $1 OR action = 'disposition' OR NOT EXISTS (
      SELECT FROM audit_entries exact
      WHERE subject = $1 AND action <> 'disposition' AND simulated = audit_entries.simulated))
  UNION ALL
  SELECT entry.id FROM (
    SELECT DISTINCT decided_at, decided_by, reason, simulated FROM dispositions
    WHERE scope = 'unit' AND name_key(subject) = ANY (
      name_key($1) || ARRAY(SELECT name_key(serial) FROM runs WHERE name_key(lot) = name_key($1)))
  ) decided JOIN audit_entries entry ON action = 'disposition' AND at = decided_at
  WHERE actor = decided_by AND entry.simulated = decided.simulated AND subject ~ ' units?$'
    AND right(detail, length(reason)) = reason`;

/** Newest first. */
export async function listAudit(
  { prisma }: Database,
  reader: Actor,
  { before, limit, action, actor, subject }: z.infer<typeof auditQuerySchema>,
): Promise<AuditEntry[]> {
  const about = subject === undefined ? undefined : await prisma.$queryRawUnsafe<{ id: number }[]>(ABOUT_SQL, subject);
  const where = { action, actor, ...visibleTo(reader), id: { lt: before, in: about?.map(({ id }) => id) } };
  const rows = await prisma.auditEntry.findMany({ where, orderBy: { id: 'desc' }, take: limit });
  return rows.map((row) => auditEntrySchema.parse({ ...row, at: row.at.toISOString() }));
}
