import { userChangeSchema, userSchema } from '@/lib/access/user';
import { changeUser } from '@/lib/access/users';
import { route } from '@/lib/http/route';

export const PATCH = route(
  {
    summary: 'Change or disable a user, who is then signed out',
    needs: 'administer',
    body: userChangeSchema,
    answer: userSchema,
  },
  ({ database, caller, params, body }) => changeUser(database, caller, params.id, body),
);
