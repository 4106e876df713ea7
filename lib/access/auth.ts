import { prismaAdapter } from 'better-auth/adapters/prisma';
import { createAuthEndpoint, isAPIError } from 'better-auth/api';
import { setSessionCookie } from 'better-auth/cookies';
import { betterAuth } from 'better-auth/minimal';
import { username } from 'better-auth/plugins/username';
import { z } from 'zod';
import type { Database } from '../records/database';
import { digestOf } from './tokens';
import { MAX_SECRET_LENGTH } from './user';

/** A shift, and its overtime. */
const SESSION_HOURS = 12;

/** Each call that changes the session gives the `Set-Cookie` lines for the browser. */
export interface Auth {
  /** Null if the name or the secret is wrong. */
  signIn(username: string, password: string): Promise<string[] | null>;
  signInAs(userId: string): Promise<string[]>;
  signOut(headers: Headers): Promise<string[]>;
  session(headers: Headers): Promise<{ user: unknown; expiresAt: Date } | null>;
}

const signInAs = createAuthEndpoint(
  '/sign-in/as',
  { method: 'POST', body: z.object({ userId: z.string() }), metadata: { SERVER_ONLY: true } },
  async (call) => {
    const { internalAdapter } = call.context;
    const user = await internalAdapter.findUserById(call.body.userId);
    if (user) await setSessionCookie(call, { user, session: await internalAdapter.createSession(user.id) });
    return call.json({});
  },
);

/** better-auth checks secrets and keeps sessions. None of its own routes is served, so nobody can sign up. */
export function openAuth({ prisma }: Database, secret: string, secure: boolean): Auth {
  const { api } = betterAuth({
    secret,
    baseURL: 'http://localhost',
    database: prismaAdapter(prisma, { provider: 'postgresql' }),
    emailAndPassword: { enabled: true, disableSignUp: true, maxPasswordLength: MAX_SECRET_LENGTH },
    session: { expiresIn: SESSION_HOURS * 3600, disableSessionRefresh: true },
    user: {
      additionalFields: { role: { type: 'string' }, simulated: { type: 'boolean' }, active: { type: 'boolean' } },
    },
    plugins: [
      username({ minUsernameLength: 1, maxUsernameLength: 256, usernameValidator: () => true }),
      { id: 'sign-in-as', endpoints: { signInAs } },
    ],
    advanced: {
      // Cookies ignore the port, and two stations may share a machine.
      cookiePrefix: `plumbline-${digestOf(secret).slice(0, 8)}`,
      useSecureCookies: secure,
      // Its tables for mail and for other providers are left out.
      database: { validateSchema: false },
    },
    logger: { disabled: true },
    telemetry: { enabled: false },
  });
  const cookiesOf = ({ headers }: { headers: Headers }): string[] => headers.getSetCookie();
  return {
    signIn: (name, password) =>
      api.signInUsername({ body: { username: name, password }, returnHeaders: true }).then(cookiesOf, (error) => {
        if (isAPIError(error) && error.statusCode < 500) return null;
        throw error;
      }),
    signInAs: (userId) => api.signInAs({ body: { userId }, returnHeaders: true }).then(cookiesOf),
    signOut: (headers) => api.signOut({ headers, returnHeaders: true }).then(cookiesOf),
    async session(headers) {
      const found = await api.getSession({ headers });
      return found && { user: found.user, expiresAt: found.session.expiresAt };
    },
  };
}
