import type { TEXTS } from './texts';

/** An English text that has its translations. `{name}` marks a place for a value. */
export type Text = keyof typeof TEXTS;
export type Say = (text: Text, values?: object) => string;

export const fill = (template: string, values: object = {}): string =>
  template.replace(/\{(\w+)\}/g, (_, name: string) => String((values as Record<string, unknown>)[name]));

/** Records and the API hold English. What is said through this, the operator's screen can translate. */
export const say: Say = fill;
