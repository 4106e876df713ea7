import { doneSchema, route, withCookies } from '@/lib/http/route';
import { callerSchema } from '@/lib/roles/roles';

const needs = 'anyone signed in';

export const GET = route(
  { summary: 'Who is calling, and what they may do', needs, answer: callerSchema },
  ({ caller }) => caller,
);

export const DELETE = route({ summary: 'Sign out', needs, answer: doneSchema }, async ({ gate, request }) =>
  withCookies(await gate.signOut(request.headers)),
);
