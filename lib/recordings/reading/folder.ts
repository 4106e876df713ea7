const inNaturalOrder = new Intl.Collator('en', { numeric: true }).compare;

/** Of all that a folder holds, the files that may be recordings: not notes, pictures or saved calibrations. */
export const recordingsAmong = (names: string[]): string[] =>
  names
    .filter((name) => /^[^.~][^.]*$|^[^.~].*\.(csv|tsv|txt|log|dat|out|xlsx|jsonl|ndjson)$/i.test(name))
    .filter((name) => !/^(readme|licen[cs]e|notes?|about)(\.|$)/i.test(name))
    .sort(inNaturalOrder);
