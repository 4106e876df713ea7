import { z } from 'zod';
import { textSchema } from '../names';
import type { Database, Transaction } from '../records/database';
import { visibleTo } from './confine';
import type { Actor } from './roles';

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

/** Newest first. */
export async function listAudit(
  { prisma }: Database,
  reader: Actor,
  { before, limit, ...match }: z.infer<typeof auditQuerySchema>,
): Promise<AuditEntry[]> {
  const where = { ...match, ...visibleTo(reader), id: { lt: before } };
  const rows = await prisma.auditEntry.findMany({ where, orderBy: { id: 'desc' }, take: limit });
  return rows.map((row) => auditEntrySchema.parse({ ...row, at: row.at.toISOString() }));
}
