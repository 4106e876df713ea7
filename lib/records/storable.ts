/** Postgres refuses a NUL, and in JSON half of a surrogate pair. A device or a plug-in may put either in its error. */
export const storable = (text: string): string => text.replace(/\0|\p{Surrogate}/gu, '\ufffd');

/** JSON in which all the text can be stored. */
export const storableJson = (value: unknown): string =>
  JSON.stringify(value, (_key, one: unknown) => (typeof one === 'string' ? storable(one) : one));
