import { z } from 'zod';

// zod words its issues for a programmer. These are the same in words that a person would use. The maths library includes this
// file and no catalogue, so the English is here. `problem-phrases.ts` finds each text among the catalogue's `invalid.` keys.

export interface Wording {
  /** What is wrong with a value, with a `{name}` in place of each of `values`. */
  text: string;
  values: Record<string, string | number>;
}

export interface Problem extends Wording {
  /** Such as `limits.offsetMg`. It is empty where the problem is with the whole. */
  path: string;
}

const MOST_PROBLEMS = 5;
const MOST_QUOTED = 400;

const worded = (text: string, values: Wording['values'] = {}): Wording => ({ text, values });

/** A key or a path is the user's own, and may be of any length. */
const cut = (text: string): string => (text.length > MOST_QUOTED ? `${text.slice(0, MOST_QUOTED)}…` : text);
const listed = (choices: readonly unknown[]): string => cut(choices.map((one) => JSON.stringify(one)).join(', '));

const TYPES: Record<string, string> = {
  string: 'must be text',
  number: 'must be a number',
  int: 'must be a whole number',
  boolean: 'must be true or false',
  array: 'must be a list',
  tuple: 'must be a list',
  object: 'must be a group of named values',
  record: 'must be a group of named values',
};

const oneOf = (choices: readonly unknown[]): Wording =>
  worded(choices.length === 1 ? 'must be {choices}' : 'must be one of {choices}', { choices: listed(choices) });

function tooSmall({ origin, minimum, inclusive, exact }: z.core.$ZodRawIssue<z.core.$ZodIssueTooSmall>): Wording {
  const n = Number(minimum);
  if (origin !== 'string' && origin !== 'array')
    return worded(inclusive ? 'must be at least {n}' : 'must be more than {n}', { n });
  if (n === 1) return worded('must not be empty');
  if (origin === 'string') return worded('must have at least {n} characters', { n });
  return worded(exact ? 'must have exactly {n} entries' : 'must have at least {n} entries', { n });
}

function tooBig({ origin, maximum, inclusive, exact }: z.core.$ZodRawIssue<z.core.$ZodIssueTooBig>): Wording {
  const n = Number(maximum);
  if (origin === 'string') return worded('must have at most {n} characters', { n });
  if (origin !== 'array') return worded(inclusive ? 'must be at most {n}' : 'must be less than {n}', { n });
  if (n === 1) return worded('must have only one entry');
  return worded(exact ? 'must have exactly {n} entries' : 'must have at most {n} entries', { n });
}

function wordingOf(issue: z.core.$ZodRawIssue): Wording {
  if (issue.input === undefined && issue.code.startsWith('invalid_')) return worded('is missing');
  switch (issue.code) {
    case 'invalid_type':
      return worded(TYPES[issue.expected] ?? 'is not in a form that is allowed');
    case 'invalid_value':
      return oneOf(issue.values);
    case 'invalid_union':
      return Array.isArray(issue.options) ? oneOf(issue.options) : worded('is not in a form that is allowed');
    case 'too_small':
      return tooSmall(issue);
    case 'too_big':
      return tooBig(issue);
    case 'not_multiple_of':
      return worded('must be a multiple of {n}', { n: issue.divisor });
    case 'unrecognized_keys':
      return worded(issue.keys.length === 1 ? 'has an unknown field, {names}' : 'has unknown fields: {names}', {
        names: listed(issue.keys),
      });
    case 'invalid_format':
      if (issue.format === 'regex') return worded('must match the pattern {pattern}', { pattern: issue.pattern ?? '' });
      return worded('must be a valid {format}', { format: issue.format });
    default:
      return worded('is not in a form that is allowed');
  }
}

export const problemText = ({ text, values }: Wording): string =>
  text.replace(/\{(\w+)\}/g, (whole, name: string) => String(values[name] ?? whole));

/** A schema's own message that has values, kept apart so that it can be translated. */
export function ownIssue(
  text: string,
  values?: Wording['values'],
): { code: 'custom'; message: string; params: object } {
  const wording = worded(text, values);
  return { code: 'custom', message: problemText(wording), params: { wording } };
}

/** For a form, which marks every problem at its field. */
export const plainly: z.core.$ZodErrorMap = (issue) => problemText(wordingOf(issue));

/** A schema's own message stands. Where it names the limit that was passed, that becomes a value, so that it can be translated. */
function ownWording(issue: z.core.$ZodIssue): Wording {
  if (issue.code === 'custom' && issue.params?.wording) return issue.params.wording as Wording;
  const { message } = issue;
  const [limit, n] = /at most ([1-9]\d{0,14}) /.exec(message) ?? [];
  return limit ? worded(message.replace(limit, 'at most {n} '), { n: Number(n) }) : worded(message);
}

/** As `safeParse`, with the first few problems in plain words. */
export function check<T>(
  schema: z.ZodType<T>,
  value: unknown,
): { data: T; problems?: never } | { problems: Problem[] } {
  const wordings = new Map<string, Wording>();
  const result = schema.safeParse(value, {
    error(issue) {
      const wording = wordingOf(issue);
      const text = problemText(wording);
      wordings.set(text, wording);
      return text;
    },
  });
  if (result.success) return { data: result.data };
  return {
    problems: result.error.issues.slice(0, MOST_PROBLEMS).map((issue) => ({
      path: cut(z.core.toDotPath(issue.path)),
      ...(wordings.get(issue.message) ?? ownWording(issue)),
    })),
  };
}

/** A problem with the whole has no path to start from. Most are worded to follow a subject, and are given one. */
export const needsSubject = ({ path, text }: Problem): boolean => !path && /^(must|is|has|holds) /.test(text);
