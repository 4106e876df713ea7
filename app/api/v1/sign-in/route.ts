import { z } from 'zod';
import { secretSchema, usernameSchema } from '@/lib/access/user';
import { ADDRESS_HEADER } from '@/lib/http/request';
import { doneSchema, openRoute, withCookies } from '@/lib/http/route';

export const POST = openRoute(
  {
    summary: 'Sign in with a badge and its PIN, or a user name and its password. It sets a cookie',
    body: z.strictObject({ username: usernameSchema, password: secretSchema }),
    answer: doneSchema,
  },
  async ({ gate, body, request }) =>
    withCookies(await gate.signIn(body.username, body.password, request.headers.get(ADDRESS_HEADER) ?? '')),
);
