import { z } from 'zod';
import { doneSchema, openRoute, withCookies } from '@/lib/http/route';
import { ROLES } from '@/lib/roles/roles';

export const POST = openRoute(
  {
    summary: 'On the simulated rig, on loopback: sign in to an account that sees simulated data only',
    body: z.strictObject({ role: z.enum(ROLES) }),
    answer: doneSchema,
  },
  async ({ gate, body }) => withCookies(await gate.signInAs(body.role)),
);
