import { z } from 'zod';
import { phrase, phraseSchema, type Key, type Phrase } from '../../core/phrase';
import type { RunFact } from '../summaries/facts';
import { FACTORS, type Factor, type RecipeNames } from '../yield';

export const SYMPTOMS = ['failures', 'noise', 'mishaps', 'pose'] as const;

const suspectSchema = z.object({ factor: z.enum(FACTORS), value: z.string() });
export type Suspect = z.infer<typeof suspectSchema>;

export const findingSchema = suspectSchema.extend({
  /** The first run that it touched, and the last. `until` is null while it goes on. */
  since: z.iso.datetime(),
  until: z.iso.datetime().nullable(),
  symptom: z.enum(SYMPTOMS),
  /** How often a steady line gives evidence this strong anywhere, allowing for everything that was tested. */
  p: z.number(),
  /** Other factors that explain the same runs as well. */
  alsoFits: z.array(suspectSchema),
  /** The runs that it touched, on the whole line. Its count, its list and its Hold are all of this filter. */
  filter: z.record(z.string(), z.string()),
  units: z.int(),
  /** How many of those units are on hold now, for whatever reason, and how many are scrapped. */
  held: z.int(),
  scrapped: z.int(),
  /** It reaches the first or the last of the runs that were searched, and there are more beyond those. */
  cutOff: z.boolean(),
  message: z.string(),
  messagePhrase: phraseSchema,
});
export type Finding = z.infer<typeof findingSchema>;

/** A finding before it is put into words. */
export interface Found extends Suspect {
  symptom: Finding['symptom'];
  /** Of `p`, which can be too small for a number. */
  logP: number;
  alsoFits: Suspect[];
  /** What picks out the suspect's runs. */
  filter: Record<string, string>;
  runs: RunFact[];
  /** Some of the suspect's runs before it were sound. */
  began: boolean;
  ended: boolean;
  what: Phrase;
}

export const FACTOR_TITLES: Record<Factor, Key> = {
  lot: 'finding.lot',
  station: 'finding.station',
  socket: 'finding.socket',
  fixture: 'finding.fixture',
  operator: 'finding.operator',
  recipe: 'finding.recipe',
};

export function filterFor(factor: Factor, fact: RunFact, recipes: RecipeNames): Record<string, string> | null {
  const { station, socket, recipeId } = fact;
  if (factor === 'socket') return { station, socket };
  if (factor === 'recipe')
    return { recipe: recipes.get(recipeId)?.name ?? '', recipeVersion: `${recipes.get(recipeId)?.version}` };
  const value = fact[factor];
  return value === null ? null : { [factor]: value };
}

export const suspectPhrase = (factor: Factor, filter: Record<string, string>): Phrase =>
  phrase(FACTOR_TITLES[factor], { value: filter[factor], detail: filter.station ?? filter.recipeVersion ?? '' });
