import { z } from 'zod';
import type english from '@/messages/en.json';

/** Names a message in the catalogues of `messages/`. */
export type Key = keyof typeof english;

/** A message before it has a language. This is what the server sends to a screen. */
export interface Phrase {
  key: Key;
  values?: Values;
  /** It starts a sentence or a heading, though its words are kept in lower case. */
  capital?: boolean;
}

/** A number with so many decimals. */
export interface Figure {
  number: number;
  decimals: number;
}

/** One of the fixed English words that records hold. */
export interface Word {
  word: string;
}

/** An instant, which is said in the reader's time zone. */
export interface Moment {
  at: string;
}

/** A string is a user's own word, and stays as it is. The parts of a list are said one after another. */
export type Value = string | number | boolean | null | undefined | Figure | Word | Moment | Phrase | Value[];
export type Values = { [name: string]: Value };

export const phrase = (key: Key, values?: Values): Phrase => (values ? { key, values } : { key });

export const fixed = (number: number, decimals: number): Value =>
  Number.isFinite(number) ? { number, decimals } : phrase('term.notNumber');

/** Three or four figures, and never an exponent. */
export function rough(number: number | null): Value {
  const size = Math.abs(number ?? NaN);
  return fixed(number ?? NaN, size >= 1000 || size === 0 ? 0 : size >= 10 ? 1 : size >= 1 ? 2 : size >= 0.01 ? 3 : 5);
}

/** Sentences, one after another. */
export const sentences = (...parts: (Phrase | null)[]): Phrase =>
  phrase('term.sequence', { parts: parts.filter((part) => part !== null) });

export const anyOf = (choices: Value[]): Value =>
  choices.reduce((first, second) => phrase('term.or', { first, second }));

export const phraseSchema = z
  .object({ key: z.string(), values: z.record(z.string(), z.unknown()).optional(), capital: z.boolean().optional() })
  .describe('A key of messages/<language>.json, with its values.') as z.ZodType as z.ZodType<Phrase>;
