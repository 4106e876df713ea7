import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import english from '@/messages/en.json';
import { messageOf, parseOrRefuse, PlumblineError } from '../core/errors';
import type { Key } from '../core/phrase';
import { compile, type Catalogue } from '../core/voice';
import { ROOT } from '../installation';

const MOST_BYTES = 2 ** 20;
const catalogueSchema = z.record(z.string(), z.string());

/** By language tag, such as `de` or `pt-BR`. */
export type Catalogues = Map<string, Catalogue>;

interface Part {
  type: number;
  value?: unknown;
  options?: Record<string, { value: Part[] }>;
}
const LITERAL = 0;

function placeholdersIn(parts: Part[]): string[] {
  return parts.flatMap(({ type, value, options = {} }) => [
    ...(type !== LITERAL && typeof value === 'string' ? [value] : []),
    ...Object.values(options).flatMap((option) => placeholdersIn(option.value)),
  ]);
}

const placeholdersOf = (message: string, language: string): string =>
  [...new Set(placeholdersIn(compile(message, language).getAst() as Part[]))].sort().join(', ') || 'none';

export const missingKeys = (catalogue: Catalogue): string[] =>
  Object.keys(english).filter((key) => !(key in catalogue));

/** Messages that could not be said, or would leave a value out. A key that this release does not know is passed over. */
export function* catalogueProblems(catalogue: Catalogue, language: string): Generator<string> {
  for (const [key, message] of Object.entries(catalogue)) {
    if (!Object.hasOwn(english, key)) continue;
    const wanted = placeholdersOf(english[key as Key], 'en');
    try {
      const found = placeholdersOf(message, language);
      if (found !== wanted) yield `${key} has the placeholders ${found}, and needs ${wanted}`;
    } catch (error) {
      yield `${key} is not in ICU's syntax (${messageOf(error)})`;
    }
  }
}

function readCatalogue(file: string, language: string): Catalogue {
  try {
    if (fs.statSync(file).size > MOST_BYTES) throw new Error('It is over the limit of 1 MiB');
    if (Intl.getCanonicalLocales(language)[0] !== language) throw new Error('Name it by a language tag, such as pt-BR');
    const bytes = fs.readFileSync(file);
    const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    const catalogue = parseOrRefuse(catalogueSchema, JSON.parse(text), 'It');
    const [problem] = catalogueProblems(catalogue, language);
    if (problem) throw new Error(problem);
    return catalogue;
  } catch (error) {
    throw new PlumblineError('bad-input', `The catalogue ${file} cannot be used. ${messageOf(error)}.`);
  }
}

/** The package's catalogues, and over them those in the data folder's `messages`: new languages, or a plant's own wording. */
export function loadCatalogues(dataFolder: string): Catalogues {
  const catalogues: Catalogues = new Map([['en', {}]]);
  for (const folder of [ROOT, dataFolder].map((parent) => path.join(parent, 'messages')).filter(fs.existsSync)) {
    for (const name of fs.readdirSync(folder).filter((one) => /^[^.].*\.json$/.test(one))) {
      const language = path.basename(name, '.json');
      if (language === 'en' && folder.startsWith(path.join(ROOT, 'messages'))) continue;
      catalogues.set(language, { ...catalogues.get(language), ...readCatalogue(path.join(folder, name), language) });
    }
  }
  return catalogues;
}

/** The first of a browser's wishes that can be met, such as `de` for `de-CH`. */
export function chooseLanguage(wishes: string, languages: string[]): string {
  const base = (tag: string): string => tag.split('-')[0];
  for (const wish of wishes.split(',').map((one) => one.split(';')[0].trim().toLowerCase())) {
    const met =
      languages.find((one) => one.toLowerCase() === wish) ?? languages.find((one) => base(one) === base(wish));
    if (met) return met;
  }
  return 'en';
}
