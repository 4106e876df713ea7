import { z } from 'zod';
import { newUserSchema } from '@/lib/access/user';
import { doneSchema, openRoute, withCookies } from '@/lib/http/route';

export const POST = openRoute(
  {
    summary: 'Make an administrator with the key from the set-up link, and sign in',
    body: newUserSchema.omit({ role: true }).extend({ key: z.string().max(100) }),
    answer: doneSchema,
  },
  async ({ gate, body: { key, ...user } }) => withCookies(await gate.accept(key, user)),
);
