import { z } from 'zod';
import { textSchema } from '../core/names';
import { ROLES, type Role } from '../roles/roles';

export const MAX_SECRET_LENGTH = 128;
const LEAST_PASSWORD_LENGTH = 10;

/** A user name, or what an operator's badge scans as. Letter case does not count. */
export const usernameSchema = textSchema(64).min(1, 'must be given').toLowerCase();
export const secretSchema = z.string().min(1, 'must be given').max(MAX_SECRET_LENGTH);

/** Why a PIN or a password will not do for a role; null if it will. */
export function secretProblem(role: Role, secret: string): string | null {
  if (role === 'operator') return /^\d{4,12}$/.test(secret) ? null : "An operator's PIN has 4 to 12 digits.";
  return secret.length >= LEAST_PASSWORD_LENGTH ? null : `A password has at least ${LEAST_PASSWORD_LENGTH} characters.`;
}

/** Records put what is no person in brackets, such as "(token mes)", so no person's name starts with one. */
const personSchema = textSchema(64).regex(/^[^(]/, 'must be given, and not start with a bracket');

export const newUserSchema = z.strictObject({
  username: usernameSchema,
  name: personSchema,
  role: z.enum(ROLES),
  /** An operator's PIN, or anyone else's password. */
  password: secretSchema,
});
export type NewUser = z.infer<typeof newUserSchema>;

export const userChangeSchema = newUserSchema.omit({ name: true }).extend({ active: z.boolean() }).partial();
export type UserChange = z.infer<typeof userChangeSchema>;

export const userSchema = z.object({
  id: z.string(),
  username: z.string(),
  name: z.string(),
  role: z.enum(ROLES),
  active: z.boolean(),
  simulated: z.boolean(),
});
export type User = z.infer<typeof userSchema>;
