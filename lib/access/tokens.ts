import { createHash, randomBytes } from 'node:crypto';
import { z } from 'zod';
import { PlumblineError } from '../core/errors';
import { nameSchema } from '../core/names';
import { audit } from '../records/audit';
import { commit, type Database } from '../records/database';
import type { Token as TokenRow } from '../records/generated/client';
import { visibleTo } from '../roles/confine';
import { callerSchema, SCOPE_NAMES, type Actor, type Caller } from '../roles/roles';

/** A token cannot make users or other tokens, so revoking it ends all that it could do. */
export const tokenScopeSchema = z.enum(SCOPE_NAMES).exclude(['administer']);

export const newTokenSchema = z.strictObject({ name: nameSchema, scopes: z.array(tokenScopeSchema).min(1).max(20) });

export const tokenSchema = z.object({
  id: z.int(),
  ...newTokenSchema.shape,
  simulated: z.boolean(),
  createdBy: z.string(),
  createdAt: z.iso.datetime(),
  revoked: z.boolean(),
});
export type Token = z.infer<typeof tokenSchema>;

export const digestOf = (secret: string): string => createHash('sha256').update(secret).digest('hex');

const toToken = (row: TokenRow): Token =>
  tokenSchema.parse({ ...row, createdAt: row.createdAt.toISOString(), revoked: row.revokedAt !== null });

export async function listTokens({ prisma }: Database, reader: Actor): Promise<Token[]> {
  return (await prisma.token.findMany({ where: visibleTo(reader), orderBy: { id: 'desc' } })).map(toToken);
}

/** This is the only time that the secret is seen. */
export function addToken(
  database: Database,
  { name: actor, simulated }: Actor,
  { name, scopes }: z.infer<typeof newTokenSchema>,
): Promise<Token & { secret: string }> {
  const secret = `plumbline_${randomBytes(32).toString('base64url')}`;
  return commit(database, async (transaction) => {
    const detail = `Made, with the scopes ${scopes.join(', ')}`;
    await audit(transaction, { actor, action: 'token', subject: name, simulated, detail });
    const data = { name, scopes, simulated, createdBy: actor, digest: digestOf(secret) };
    return { ...toToken(await transaction.token.create({ data })), secret };
  });
}

export function revokeToken(database: Database, actor: Actor, id: number): Promise<Token> {
  return commit(database, async (transaction) => {
    const [row] = await transaction.token.updateManyAndReturn({
      where: { id, revokedAt: null, ...visibleTo(actor) },
      data: { revokedAt: new Date() },
    });
    if (!row) throw new PlumblineError('not-found', 'There is no such token in use.');
    const { name: subject, simulated } = row;
    await audit(transaction, { actor: actor.name, action: 'token', subject, simulated, detail: 'Revoked' });
    return toToken(row);
  });
}

export async function callerOfToken({ prisma }: Database, secret: string): Promise<Caller | null> {
  const row = await prisma.token.findUnique({ where: { digest: digestOf(secret), revokedAt: null } });
  return row && callerSchema.parse({ ...row, name: `(token ${row.name})`, role: null });
}
