import { PlumblineError } from './core/errors';

/** Far more than any file of ours needs, and far less than overflows the stack of code that walks a value. */
const MOST_DEPTH = 100;

const isDeeperThan = (value: unknown, levels: number): boolean =>
  typeof value === 'object' &&
  value !== null &&
  (levels === 0 || Object.values(value).some((part) => isDeeperThan(part, levels - 1)));

/** Every reader of JSON from outside passes what it has parsed through this, before anything else looks at it. */
export function requireShallow(parsed: unknown, what: string): unknown {
  if (!isDeeperThan(parsed, MOST_DEPTH)) return parsed;
  throw new PlumblineError('bad-input', `${what} has lists or objects nested more than ${MOST_DEPTH} deep.`);
}
