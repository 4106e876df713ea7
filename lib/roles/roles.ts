import { z } from 'zod';
import { anyOf, phrase } from '../core/phrase';
import { SpokenError } from '../core/spoken';

export const ROLES = ['operator', 'qa', 'engineer', 'administrator'] as const;
export type Role = (typeof ROLES)[number];

export const ROLE_TITLES = {
  operator: 'Operator',
  qa: 'QA',
  engineer: 'Engineer',
  administrator: 'Administrator',
} as const;

/** What a route or a page may ask of its caller. A role has a fixed set of them; a token has those that it was given. */
export const SCOPES = {
  read: 'read records and reports',
  operate: 'run units',
  export: 'export records',
  survey: 'survey fixtures',
  decide: 'hold, release and scrap units',
  configure: 'change recipes and rigs',
  audit: 'read the audit log',
  monitor: 'read the metrics',
  administer: 'manage users, tokens and webhooks',
};
export type Scope = keyof typeof SCOPES;
export const SCOPE_NAMES = Object.keys(SCOPES) as [Scope, ...Scope[]];

export const ROLE_SCOPES: Record<Role, Scope[]> = {
  operator: ['read', 'operate'],
  qa: ['read', 'operate', 'export', 'survey', 'decide', 'audit'],
  engineer: ['read', 'operate', 'export', 'survey', 'configure', 'audit', 'monitor'],
  administrator: SCOPE_NAMES,
};

export const callerSchema = z.object({
  name: z.string(),
  /** Null for a token. */
  role: z.enum(ROLES).nullable(),
  scopes: z.array(z.enum(SCOPE_NAMES)),
  /** It sees and touches simulated data only. */
  simulated: z.boolean(),
});
export type Caller = z.infer<typeof callerSchema>;

/** Who makes a change, as the audit log names them. */
export type Actor = Pick<Caller, 'name' | 'simulated'>;

/** Whoever has the data folder or the database's password needs no account. */
export const COMMAND_LINE: Actor = { name: '(command line)', simulated: false };

export const may = ({ scopes }: Caller, scope: Scope): boolean => scopes.includes(scope);

export function requireCaller(caller: Caller | null, scope: Scope | 'anyone signed in'): Caller {
  if (!caller) throw new SpokenError('unauthenticated', phrase('access.signFirstSend'));
  if (scope === 'anyone signed in' || may(caller, scope)) return caller;
  const roles = ROLES.filter((role) => ROLE_SCOPES[role].includes(scope)).map((role) => ({ word: ROLE_TITLES[role] }));
  const values = { name: caller.name, act: { word: SCOPES[scope] } };
  throw new SpokenError(
    'forbidden',
    caller.role
      ? phrase('access.mayNotTakes', { ...values, roles: anyOf(roles) })
      : phrase('access.mayNotTakesScope', { ...values, scope }),
  );
}

/** Simulated users have names of their own kind, so that they can neither take a real one nor find out that it is taken. */
export const storedUsername = (username: string, simulated: boolean): string =>
  simulated ? `\t${username}` : username;
