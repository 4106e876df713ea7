import { useMemo, useState } from 'react';
import { difference } from '@/lib/recipes/difference';
import { limitWarnings } from '@/lib/recipes/limit-warnings';
import { recipeSchema } from '@/lib/recipes/problems';
import { settingAt, withProposals, type Proposal } from '@/lib/recipes/proposal';
import type { AnyRecipe } from '@/lib/recipes/recipe';
import { withSuitedSettings } from '@/lib/recipes/switching';
import type { Remark } from './setting';

/** A recipe that is being edited. It may be wrong in any way. */
export interface Draft {
  start: AnyRecipe;
  recipe: AnyRecipe;
  remarks: Remark[];
  isValid: boolean;
  /** Settings that would suit a type of sensor or poses that was just chosen. */
  suited: Proposal[];
  edit(changed: AnyRecipe): void;
  replace(recipe: AnyRecipe): void;
  /** Takes some proposals, or none, and puts `suited` away. */
  take(proposals: Proposal[]): void;
}

function remarksOn(recipe: AnyRecipe): Remark[] {
  const { error } = recipeSchema.safeParse(recipe, {
    error: (issue) =>
      issue.code === 'invalid_type' && issue.expected === 'number'
        ? 'must be a number'
        : issue.code === 'too_small' && issue.origin === 'number'
          ? `must be ${issue.inclusive ? 'at least' : 'over'} ${issue.minimum}`
          : issue.code === 'too_big' && issue.origin === 'number'
            ? `must be at most ${issue.maximum}`
            : undefined,
  });
  if (error) return error.issues.map(({ path, message }) => ({ path: path.join('.'), message, bars: true }));
  return limitWarnings(recipe).map(([path, message]) => ({ path, message, bars: false }));
}

function suitedTo(before: AnyRecipe, changed: AnyRecipe): Proposal[] {
  return Object.entries(withSuitedSettings(before, changed))
    .filter(([path, value]) => path !== 'description' && difference(settingAt(changed, path), value).length > 0)
    .map(([path, value]) => ({ path, value, reason: 'As the built-in recipe of that type has it.' }));
}

export function useDraft(start: AnyRecipe): Draft {
  const [recipe, setRecipe] = useState(start);
  const [suited, setSuited] = useState<Proposal[]>([]);
  const remarks = useMemo(() => remarksOn(recipe), [recipe]);
  return {
    start,
    recipe,
    remarks,
    isValid: !remarks.some(({ bars }) => bars),
    suited,
    edit(changed) {
      const offered = suitedTo(recipe, changed);
      if (offered.length > 0) setSuited(offered);
      setRecipe(changed);
    },
    replace(other) {
      setSuited([]);
      setRecipe(other);
    },
    take(proposals) {
      setSuited([]);
      setRecipe(withProposals(recipe, proposals));
    },
  };
}
