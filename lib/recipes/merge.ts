import { difference } from './difference';
import type { AnyRecipe } from './recipe';

export type Fields = Record<string, unknown>;
export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isSame = (one: unknown, other: unknown): boolean => difference(one, other).length === 0;

/** The settings of one part, or one kind of poses, mean nothing beside those of another. */
const isOneType = ([first, ...others]: Fields[]): boolean =>
  others.every(
    (other) =>
      ['part', 'kind', 'set'].every((tag) => other[tag] === first[tag]) &&
      (!isFields(first.description) || isSame(first.description, other.description)),
  );

export interface Merged {
  recipe: AnyRecipe;
  /** The settings that both changed, to different values. The recipe has `mine` there. */
  clashes: string[];
}

/** Two people's edits of one recipe, in one. */
export function mergeEdits(base: AnyRecipe, mine: AnyRecipe, theirs: AnyRecipe): Merged {
  const clashes: string[] = [];
  const merge = (all: unknown[], path: string[]): unknown => {
    const [was, own, other] = all;
    if (isSame(was, own)) return other;
    if (isSame(was, other) || isSame(own, other)) return own;
    if (all.every(isFields) && isOneType(all)) {
      const keys = new Set(all.flatMap((fields) => Object.keys(fields)));
      const merged = [...keys].map((key) => {
        const values = all.map((fields) => fields[key]);
        return [key, merge(values, [...path, key])];
      });
      return Object.fromEntries(merged.filter(([, value]) => value !== undefined));
    }
    clashes.push(path.join('.'));
    return own;
  };
  return { recipe: merge([base, mine, theirs], []) as AnyRecipe, clashes };
}
