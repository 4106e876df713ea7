import { fill, type Say, type Text } from './say';
import { TEXTS } from './texts';

/** In the order of the columns of the texts, after English. */
export const LANGUAGES = { en: 'English', zh: '中文', es: 'Español', de: 'Deutsch' };
export type Language = keyof typeof LANGUAGES;
export const LANGUAGE_COOKIE = 'plumbline-language';

/** These places hold texts of their own. The others hold figures or users' words, which are left as they are. */
const NESTED = ['what', 'pose', 'other'];

const literalLength = (text: string): number => text.replace(/\{\w+\}/g, '').length;
const patternOf = (text: string): RegExp =>
  new RegExp(
    `^${text
      .replace(/[.*+?^$()|[\]\\]/g, '\\$&')
      .replace(/\{([nmt])\}/g, '(?<$1>[-±\\d.]+)')
      .replace(/\{(\w+)\}/g, '(?<$1>.+?)')}$`,
  );
const PATTERNS = (Object.keys(TEXTS) as Text[])
  .toSorted((a, b) => literalLength(b) - literalLength(a))
  .map((text) => ({ text, pattern: patternOf(text) }));

/** The first of a browser's wishes that can be met. */
export const chooseLanguage = (wishes: string): Language =>
  (wishes.match(/\b(en|zh|es|de)\b/)?.[1] as Language | undefined) ?? 'en';

export function sayIn(language: Language): Say {
  const column = Object.keys(LANGUAGES).indexOf(language) - 1;
  return (text, values) => fill(column < 0 ? text : TEXTS[text][column], values);
}

function translateWhole(english: string, language: Language): string | null {
  for (const { text, pattern } of PATTERNS) {
    const match = pattern.exec(english);
    if (!match) continue;
    const values = Object.entries(match.groups ?? {}).map(([name, value]) => [
      name,
      NESTED.includes(name) ? (translate(value, language) ?? value) : value,
    ]);
    return sayIn(language)(text, Object.fromEntries(values));
  }
  return null;
}

/** What the server said through `say`, in a language. It may be several such texts in a row. Null for anything else. */
export function translate(english: string, language: Language): string | null {
  if (language === 'en') return english;
  for (const { index } of english.matchAll(/\. /g)) {
    const first = translateWhole(english.slice(0, index + 1), language);
    const rest = first && translate(english.slice(index + 2), language);
    if (rest) return `${first} ${rest}`;
  }
  return translateWhole(english, language);
}
