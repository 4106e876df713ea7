import { useEffect, useMemo, useState } from 'react';
import { isPlumblineError } from '@/lib/core/errors';
import { plainly } from '@/lib/core/problems';
import { difference } from '@/lib/recipes/difference';
import { limitWarnings } from '@/lib/recipes/limit-warnings';
import { mergeEdits } from '@/lib/recipes/merge';
import { recipeSchema } from '@/lib/recipes/problems';
import { settingAt, withProposals, type Proposal } from '@/lib/recipes/proposal';
import type { AnyRecipe } from '@/lib/recipes/recipe';
import { withFactsOfPart, withSuitedSettings } from '@/lib/recipes/switching';
import type { StoredRecipe } from '@/lib/records/recipes/find';
import { callApi } from '../ui/api';
import type { Remark } from './setting';

interface Edits {
  /** The version that they started from. It is 0 for a copy, which is in no records yet. */
  base: StoredRecipe;
  recipe: AnyRecipe;
  /** Settings that would suit a type of sensor or poses that was just chosen. */
  suited: Proposal[];
  /** Set once somebody else has saved a version meanwhile. That is then the base, and `was` is the one before. */
  overtaken: { was: StoredRecipe; clashes: string[] } | null;
}

/** A recipe that is being edited. It may be wrong in any way. */
export interface Draft extends Edits {
  /** The recipe in the records that this would be the next version of. Null if it would be a new one. */
  stored: StoredRecipe | null;
  isChanged: boolean;
  remarks: Remark[];
  isValid: boolean;
  edit(changed: AnyRecipe): void;
  replace(recipe: AnyRecipe): void;
  /** Takes some proposals, or none, and puts `suited` away. */
  take(proposals: Proposal[]): void;
  /** Refuses if the base is no longer the latest version. The edits are then kept, on top of that version. */
  save(): Promise<StoredRecipe>;
}

/** Unsaved edits outlive their form, so that a look at another step or page loses none. Only a browser's effects write here. */
const unsaved = new Map<string, Edits>();
const askBeforeLeaving = (event: Event): void => event.preventDefault();

function keep(key: string, edits: Edits | null): void {
  if (edits) unsaved.set(key, edits);
  else unsaved.delete(key);
  if (unsaved.size > 0) addEventListener('beforeunload', askBeforeLeaving);
  else removeEventListener('beforeunload', askBeforeLeaving);
}

export const hasUnsavedEdits = (key: string): boolean => unsaved.has(key);

const untouched = (base: StoredRecipe): Edits => ({ base, recipe: base.definition, suited: [], overtaken: null });
const differs = ({ base, recipe }: Edits): boolean => difference(base.definition, recipe).length > 0;

function onTopOf(latest: StoredRecipe, edits: Edits): Edits {
  if (!differs(edits)) return untouched(latest);
  const { recipe, clashes } = mergeEdits(edits.base.definition, edits.recipe, latest.definition);
  return { ...edits, base: latest, recipe, overtaken: { was: edits.base, clashes } };
}

function remarksOn(recipe: AnyRecipe): Remark[] {
  const { error } = recipeSchema.safeParse(recipe, { error: plainly });
  if (error) return error.issues.map(({ path, message }) => ({ path: path.join('.'), message, bars: true }));
  return limitWarnings(recipe).map(([path, message]) => ({ path, message, bars: false }));
}

function suitedTo(before: AnyRecipe, changed: AnyRecipe): Proposal[] {
  return Object.entries(withSuitedSettings(before, changed))
    .filter(([path, value]) => difference(settingAt(changed, path), value).length > 0)
    .map(([path, value]) => ({ path, value, reason: 'As the built-in recipe of that type has it.' }));
}

/** Another name is another product, whose certificates must not carry this one's description. */
function withOwnDescription(start: AnyRecipe, before: AnyRecipe, changed: AnyRecipe): AnyRecipe {
  if (changed.name === before.name) return changed;
  if (changed.name === start.name) return { ...changed, description: changed.description || start.description };
  return changed.description === start.description ? { ...changed, description: '' } : changed;
}

/** `key` names the form whose unsaved edits these are. `opening` may hold a first edit. */
export function useDraft(key: string, latest: StoredRecipe, opening: AnyRecipe = latest.definition): Draft {
  const [edits, setEdits] = useState<Edits>(() => unsaved.get(key) ?? { ...untouched(latest), recipe: opening });
  const { base, recipe } = edits;
  if (latest.version > base.version) setEdits(onTopOf(latest, edits));
  useEffect(() => keep(key, differs(edits) ? edits : null), [key, edits]);
  const remarks = useMemo(() => remarksOn(recipe), [recipe]);
  const stored = base.version > 0 && base.name === recipe.name ? base : null;

  const explain = async (error: unknown): Promise<never> => {
    if (!stored || !isPlumblineError(error, 'conflict')) throw error;
    const [newest] = await callApi<StoredRecipe[]>('GET', `/recipes/${stored.name}`);
    if (newest.version === stored.version) throw error;
    setEdits((now) => onTopOf(newest, now));
    throw new Error('Nothing is saved yet. Check the changes above, and save again.');
  };
  return {
    ...edits,
    stored,
    isChanged: differs(edits),
    remarks,
    isValid: !remarks.some(({ bars }) => bars),
    edit(given) {
      const changed = withOwnDescription(base.definition, recipe, withFactsOfPart(base.definition, recipe, given));
      const offered = suitedTo(recipe, changed);
      setEdits({ ...edits, recipe: changed, suited: offered.length > 0 ? offered : edits.suited });
    },
    replace: (other) => setEdits((now) => ({ ...now, recipe: other, suited: [], overtaken: null })),
    take: (proposals) => setEdits({ ...edits, recipe: withProposals(recipe, proposals), suited: [] }),
    async save() {
      // A page never changes what a released recipe locks: such an edit makes it a pilot again.
      const path = `/recipes?ifBlockChanges=pilot&baseVersion=${stored?.version ?? 0}`;
      const saved = await callApi<StoredRecipe>('POST', path, recipe).catch(explain);
      keep(key, null);
      setEdits(untouched(saved));
      return saved;
    },
  };
}
