import type { Translations } from './texts';

export const RUNS = {} satisfies Translations;
