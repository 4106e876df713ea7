import { ADVICE } from './advice';
import { MESSAGES } from './messages';
import { SCREEN } from './screen';
import { TERMS } from './terms';

/** The translations are machine-made. */
export type Translations = Record<string, [chinese: string, spanish: string, german: string]>;

export const TEXTS = { ...SCREEN, ...MESSAGES, ...ADVICE, ...TERMS };
