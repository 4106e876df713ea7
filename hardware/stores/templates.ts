import { z } from 'zod';

// A firmware's own commands and answers, as text with places for values.

export const PLACES = {
  offset: '\\d{1,6}',
  offsetHex: '[0-9A-Fa-f]{1,8}',
  count: '\\d{1,4}',
  hex: '(?:[0-9A-Fa-f]{2} ?)+',
  id: '[!-~]{1,64}',
  locked: '[01]',
  any: '.*',
};
export type Place = keyof typeof PLACES;

const PLACE = /\{(\w+)\}/g;

export const placesIn = (template: string): string[] => [...template.matchAll(PLACE)].map(([, name]) => name);

export const fillTemplate = (template: string, values: Partial<Record<Place, string | number>>): string =>
  template.replace(PLACE, (_, name: Place) => String(values[name] ?? ''));

/** The values in a line that is all of that form, or null. */
export function matchTemplate(template: string, line: string): Partial<Record<Place, string>> | null {
  const pattern = template
    .split(PLACE)
    .map((part, i) => (i % 2 ? `(?<${part}>${PLACES[part as Place]})` : part.replace(/[^\w ]/g, '\\$&')));
  const match = new RegExp(`^${pattern.join('')}$`).exec(line.trim());
  return match && { ...match.groups };
}

function templateSchema(needed: Place[], allowed: Place[]): z.ZodType<string> {
  return z
    .string()
    .max(120)
    .regex(/^[!-~]([ -~]*[!-~])?$/, 'must be one line of ASCII, with no space at either end')
    .superRefine((template, context) => {
      const refuse = (message: string): void => context.addIssue({ code: 'custom', message });
      const known: string[] = [...needed, ...allowed];
      const found = placesIn(template);
      const stray = found.find((name) => !known.includes(name));
      if (stray)
        refuse(`has no place {${stray}}. It may have ${known.map((name) => `{${name}}`).join(', ') || 'none'}`);
      if (new Set(found).size < found.length) refuse('has one place twice');
      if (!template.replace(PLACE, '').trim()) refuse('needs some words of its own, or any line would pass for it');
      for (const name of needed.filter((one) => !found.includes(one))) refuse(`needs the place {${name}}`);
    });
}

export interface Exchange {
  send: string;
  answer: string;
}

/** `sent` and `given` are the places that the command and its answer must have. */
export function exchangeSchema(sent: Place[], given: Place[], optional: Place[] = []): z.ZodType<Exchange> {
  return z.strictObject({ send: templateSchema(sent, optional), answer: templateSchema(given, [...optional, 'any']) });
}
