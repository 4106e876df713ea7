import { ADVICE } from './advice';
import { GATES } from './gates';
import { MESSAGES } from './messages';
import { RIG } from './rig';
import { RUNS } from './runs';
import { SCANS } from './scans';
import { SCREEN } from './screen';
import { TERMS } from './terms';

/** The translations are machine-made. */
export type Translations = Record<string, [chinese: string, spanish: string, german: string]>;

export const TEXTS = { ...SCREEN, ...MESSAGES, ...ADVICE, ...TERMS, ...GATES, ...RIG, ...RUNS, ...SCANS };
