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

const MOST_LINES = 20;

/** Why something was decided. It may have several lines, but no more than leave room on a certificate. */
export const reasonSchema = z
  .string()
  .overwrite((text) => text.replace(/\r\n?|[\v\u2028\u2029]/g, '\n').replaceAll('\t', ' '))
  .trim()
  .min(1, 'must be given')
  .max(500)
  .regex(/^(?:\n|[^\p{Cc}\p{Cs}])*$/u, 'must not hold control characters')
  .refine((text) => text.split('\n').length <= MOST_LINES, `must have at most ${MOST_LINES} lines`);

/**
 * Undoes what spreadsheets, mail and input methods do to a name: other dashes, full-width letters and invisible characters.
 * Letter case stays. To compare names, use the database's `name_key`.
 */
export const plainName = (typed: string): string =>
  typed
    .normalize('NFKC')
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .replace(/[\p{Pd}\u2212]/gu, '-')
    .trim();

export const holdsText = (name: string, typed: string): boolean =>
  plainName(name).toLowerCase().includes(plainName(typed).toLowerCase());
