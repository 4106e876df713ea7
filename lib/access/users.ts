import { randomUUID } from 'node:crypto';
import { hashPassword } from 'better-auth/crypto';
import { PlumblineError } from '../core/errors';
import { audit } from '../records/audit';
import { commit, takeTurn, type Database, type Transaction } from '../records/database';
import { visibleTo } from '../roles/confine';
import { storedUsername, ROLE_TITLES, type Actor, type Role } from '../roles/roles';
import { forgetTries } from './throttle';
import { secretProblem, userSchema, type NewUser, type User, type UserChange } from './user';

const ADMINISTRATORS = { role: 'administrator', active: true, simulated: false };

const toUser = (row: { username: string }): User => userSchema.parse({ ...row, username: row.username.trim() });

function hashFor(role: Role, secret: string): Promise<string> {
  const problem = secretProblem(role, secret);
  if (problem) throw new PlumblineError('bad-input', problem);
  return hashPassword(secret);
}

async function requireFree(transaction: Transaction, username: string, id?: string): Promise<void> {
  const other = await transaction.user.findUnique({ where: { username } });
  if (other && other.id !== id)
    throw new PlumblineError('conflict', `${other.name} already has that user name or badge.`);
}

export async function listUsers({ prisma }: Database, reader: Actor): Promise<User[]> {
  const orderBy = [{ simulated: 'asc' }, { name: 'asc' }] as const;
  return (await prisma.user.findMany({ where: visibleTo(reader), orderBy: [...orderBy] })).map(toUser);
}

export const hasAdministrator = async ({ prisma }: Database): Promise<boolean> =>
  (await prisma.user.count({ where: ADMINISTRATORS })) > 0;

async function insertUser(
  transaction: Transaction,
  { name: actor, simulated }: Actor,
  { username: given, name, role }: Omit<NewUser, 'password'>,
  hash: string | null,
): Promise<User> {
  const id = randomUUID();
  const username = storedUsername(given, simulated);
  await requireFree(transaction, username);
  if (await transaction.user.count({ where: { name, simulated } }))
    throw new PlumblineError('conflict', `There is already a user named ${name}. Records must tell the two apart.`);
  const accounts = { create: { id, accountId: id, providerId: 'credential', password: hash } };
  const data = { id, username, name, role, simulated, email: `${id}@plumbline.invalid`, accounts };
  await audit(transaction, {
    actor,
    action: 'user',
    subject: name,
    simulated,
    detail: `Added as ${ROLE_TITLES[role]}`,
  });
  return toUser(await transaction.user.create({ data }));
}

/** The user is simulated if the actor is. With `onlyFirst`, it is refused once the plant has an administrator. */
export async function addUser(database: Database, actor: Actor, user: NewUser, onlyFirst?: boolean): Promise<User> {
  const hash = await hashFor(user.role, user.password);
  return commit(database, async (transaction) => {
    await takeTurn(transaction, 'users');
    if (onlyFirst && (await transaction.user.count({ where: ADMINISTRATORS })))
      throw new PlumblineError('forbidden', 'The plant already has an administrator.');
    return insertUser(transaction, actor, user, hash);
  });
}

const oneClickId = (role: Role): string => `simulated-${role}`;

/** The account behind a role's button. It has no password, so there is no other way in to it. */
export function oneClickUser(database: Database, role: Role): Promise<User> {
  return commit(database, async (transaction) => {
    await takeTurn(transaction, 'users');
    const username = oneClickId(role);
    const name = `Simulated ${role === 'qa' ? 'QA' : role}`;
    const known = await transaction.user.findUnique({ where: { username: storedUsername(username, true) } });
    return known ? toUser(known) : insertUser(transaction, { name, simulated: true }, { username, name, role }, null);
  });
}

/** Any change ends the user's sessions. A new PIN or password also ends their lockout. */
export function changeUser(database: Database, actor: Actor, id: string, change: UserChange): Promise<User> {
  return commit(database, async (transaction) => {
    await takeTurn(transaction, 'users');
    const row = await transaction.user.findUnique({ where: { id, ...visibleTo(actor) } });
    if (!row) throw new PlumblineError('not-found', 'There is no such user.');
    const before = toUser(row);
    const { name, simulated } = before;
    if (simulated && before.username === oneClickId(before.role))
      throw new PlumblineError('conflict', 'The one-click accounts cannot be changed.');
    const { role = before.role, active = before.active, username = before.username, password } = change;
    if ((role === 'operator') !== (before.role === 'operator') && !password)
      throw new PlumblineError('bad-input', 'Operators have a PIN and the others a password. Give a new one as well.');
    await requireFree(transaction, storedUsername(username, simulated), id);

    if (password)
      await transaction.account.update({ where: { userId: id }, data: { password: await hashFor(role, password) } });
    const data = { role, active, username: storedUsername(username, simulated), updatedAt: new Date() };
    const after = await transaction.user.update({ where: { id }, data });
    if (!simulated && !(await transaction.user.count({ where: ADMINISTRATORS })))
      throw new PlumblineError('conflict', 'That would leave the plant with no administrator.');
    await transaction.session.deleteMany({ where: { userId: id } });
    // Tries are counted by name, so a simulated user must not clear those at a real user of the same name.
    if (password && !(simulated && (await transaction.user.count({ where: { username } }))))
      await forgetTries(transaction, username);
    const changes = [
      role !== before.role && `Role changed from ${ROLE_TITLES[before.role]} to ${ROLE_TITLES[role]}`,
      active !== before.active && (active ? 'Enabled' : 'Disabled'),
      username !== before.username && 'New user name or badge',
      password && 'New PIN or password',
    ];
    const detail = changes.filter(Boolean).join('; ') || 'Signed out';
    await audit(transaction, { actor: actor.name, action: 'user', subject: name, simulated, detail });
    return toUser(after);
  });
}
