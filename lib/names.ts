import { z } from 'zod';

export const portSchema = z.string().min(1).max(500);

/** The name of a recipe, station, socket or fixture: safe in a URL and in a file name. */
export const nameSchema = z
  .string()
  .max(64)
  .regex(/^[A-Za-z0-9][\w.-]*$/, 'must start with a letter or digit, and hold only letters, digits, "-", "_" and "."');

/** One line of a user's own words. Postgres cannot store a NUL or half a surrogate pair. */
export const textSchema = (maxLength: number): z.ZodString =>
  z
    .string()
    .trim()
    .max(maxLength)
    .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must not hold control characters');
