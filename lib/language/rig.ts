import type { Translations } from './texts';

export const RIG = {} satisfies Translations;
