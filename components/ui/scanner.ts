// A scanner is a keyboard, and a slow one types no faster than a person. So nothing here looks at the pace of the keys.

type Stroke = Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'altKey' | 'metaKey'>;

/** Scanners end with Enter, Tab, or a line feed that comes as Ctrl-J. */
export const endsScan = ({ key, ctrlKey }: Stroke): boolean =>
  key === 'Enter' || key === 'Tab' || (ctrlKey && key.toLowerCase() === 'j');

/** Windows reports AltGr, which many keyboards need for "@" and "#", as Ctrl with Alt. */
export const typesText = ({ key, ctrlKey, altKey, metaKey }: Stroke): boolean =>
  key.length === 1 && !metaKey && (!ctrlKey || altKey);
