import type { Translations } from './texts';

export const GATES = {} satisfies Translations;
