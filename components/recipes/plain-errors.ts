import type { z } from 'zod';
import { PlumblineError } from '@/lib/errors';

const MOST_TOLD = 5;

const KINDS: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  object: 'a group of settings, in { }',
  array: 'a list, in [ ]',
  tuple: 'a list, in [ ]',
  null: 'null',
};

function boundOf(side: 'at least' | 'over' | 'at most' | 'under', bound: unknown, origin: string): string {
  if (origin === 'string') return `must have ${side} ${String(bound)} characters`;
  return origin === 'array' ? `must list ${side} ${String(bound)}` : `must be ${side} ${String(bound)}`;
}

/** Says what is wrong with a setting in an engineer's words, where its schema has none of its own. */
export const plainly: z.core.$ZodErrorMap = (issue) => {
  if (issue.input === undefined) return 'is missing';
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case 'too_small':
      return boundOf(issue.inclusive ? 'at least' : 'over', issue.minimum, issue.origin);
    case 'too_big':
      return boundOf(issue.inclusive ? 'at most' : 'under', issue.maximum, issue.origin);
    case 'invalid_value':
      return `must be ${issue.values.length > 1 ? 'one of ' : ''}${issue.values.map(String).join(', ')}`;
    case 'unrecognized_keys':
      return `has no setting named ${issue.keys.map((key) => `"${key}"`).join(' or ')}`;
    case 'invalid_union':
      return 'is of no type that the station knows';
    default:
      return undefined;
  }
};

/** Reads what a file holds, or refuses it and says how many mistakes are not told. */
export function parseFile<T>(schema: z.ZodType<T>, value: unknown, fileName: string): T {
  const result = schema.safeParse(value, { error: plainly });
  if (result.success) return result.data;
  const all = result.error.issues.map(({ path, message }) =>
    path.length ? `${path.join('.')}: ${message}` : `It ${message}`,
  );
  const more = all.length > MOST_TOLD ? `; and ${all.length - MOST_TOLD} more` : '';
  throw new PlumblineError(
    'bad-input',
    `${fileName} is not valid. ${all.slice(0, MOST_TOLD).join('; ').slice(0, 1000)}${more}.`,
  );
}
