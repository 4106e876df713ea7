import { z } from 'zod';
import { newUserSchema, userSchema } from '@/lib/access/user';
import { addUser, listUsers } from '@/lib/access/users';
import { route } from '@/lib/http/route';

export const GET = route(
  { summary: 'Every user', needs: 'administer', answer: z.array(userSchema) },
  ({ database, caller }) => listUsers(database, caller),
);

export const POST = route(
  { summary: 'Add a user', needs: 'administer', body: newUserSchema, answer: userSchema },
  ({ database, caller, body }) => addUser(database, caller, body),
);
