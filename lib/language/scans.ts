import type { Translations } from './texts';

export const SCANS = {} satisfies Translations;
