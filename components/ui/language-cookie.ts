export const LANGUAGE_COOKIE = 'plumbline-language';
