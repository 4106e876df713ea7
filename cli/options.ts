import { z } from 'zod';
import { plainly } from '@/lib/core/problems';

/** The command was called wrongly, as against being refused. */
export class WrongCall extends Error {}

export const wholeNumber = (least: number, most: number): z.ZodType<number> => {
  const error = `must be a whole number from ${least} to ${most}`;
  return z
    .string()
    .regex(/^\d+$/, error)
    .transform(Number)
    .pipe(z.number({ error }).min(least, error).max(most, error));
};

export const seedOption = wholeNumber(0, Number.MAX_SAFE_INTEGER);
export const pathOption = z.string().min(1, 'must not be empty');

export function parseOptions<T>(schema: z.ZodType<T>, options: unknown): T {
  const result = schema.safeParse(options, { error: plainly });
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new WrongCall(`--${String(path[0]).replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}: ${message}.`);
}
