import type { z } from 'zod';
import { check, needsSubject, problemText, type Problem } from './problems';

/** Every cause that a user can be told. Records and API answers carry these codes, so none is ever renamed. */
export const ERROR_CODES = [
  'bad-input',
  'too-large',
  'not-found',
  'conflict',
  'unauthenticated',
  'forbidden',
  'throttled',
  'undetermined',
  'bad-block',
  'database',
  'port',
  'adapter',
  'bus',
  'no-answer',
  'wrong-part',
  'sensor',
  'store',
  'thermometer',
  'positioner',
  'chamber',
  'address-clash',
  'not-still',
  'timeout',
  'already-locked',
  'wrong-serial',
  'unit-changed',
  'worn-out',
  'read-back',
  'lock-unknown',
  'interrupted',
  'aborted',
  'internal',
] as const;
export type ErrorCode = (typeof ERROR_CODES)[number];

/** A failure whose message is written for the user and names the cause. */
export class PlumblineError extends Error {
  override readonly name = 'PlumblineError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Tests the name, because the server holds two copies of the class: the command's and the page bundle's. */
export function isPlumblineError(error: unknown, code?: ErrorCode): error is PlumblineError {
  if (!(error instanceof Error) || error.name !== 'PlumblineError') return false;
  return code === undefined || (error as PlumblineError).code === code;
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** It keeps each problem apart, so that a page can say them in its reader's language. */
export class InvalidInput extends PlumblineError {
  constructor(
    readonly what: string,
    readonly problems: Problem[],
  ) {
    const start = (one: Problem): string => (one.path ? `${one.path}: ` : needsSubject(one) ? 'It ' : '');
    super('bad-input', `${what} is not valid. ${problems.map((one) => start(one) + problemText(one)).join('; ')}`);
  }
}

/** Parses `value`, or refuses it with the path and reason of each problem. */
export function parseOrRefuse<T>(schema: z.ZodType<T>, value: unknown, what: string): T {
  const result = check(schema, value);
  if (result.problems) throw new InvalidInput(what, result.problems);
  return result.data;
}
