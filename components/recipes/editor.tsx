'use client';

import { useRouter } from 'next/navigation';
import type { FormEvent, ReactNode } from 'react';
import { parseOrRefuse } from '@/lib/core/errors';
import { builtInRecipe, DEFAULT_RECIPE } from '@/lib/recipes/built-in';
import { expandRecipe, type RecipeSources } from '@/lib/recipes/expand';
import { storedRecipeSchema, type AnyRecipe } from '@/lib/recipes/recipe';
import type { StoredRecipe } from '@/lib/records/recipes/find';
import type { StoredDescription } from '@/lib/records/sensors/find';
import { readJsonFile, useAction } from '../ui/api';
import { Field, options } from '../ui/layout';
import { RecipeForm, sectionsOf } from './form';
import { SaveBar } from './save-bar';
import { useDraft } from './use-draft';
import { SECTION_NAMES, SECTIONS } from './words';

const KIND_EXAMPLES = { accelerometer: DEFAULT_RECIPE, tilt: 'electrolytic-tilt', angle: 'mlx90381' };

interface Props {
  /** Names the form, so that its unsaved edits are there again when it is next opened. */
  formKey: string;
  /** A copy has the version 0. */
  base: StoredRecipe;
  opening?: AnyRecipe;
  latest: StoredRecipe[];
  descriptions: StoredDescription[];
}

/** Under its own name, `base` gets a new version. Under a free name it becomes a new recipe. Any other name is refused. */
export function RecipeEditor({ formKey, base, opening, latest, descriptions }: Props): ReactNode {
  const router = useRouter();
  const { busy, problem, run } = useAction();
  const draft = useDraft(formKey, base, opening);
  const { recipe, stored } = draft;
  const taken = !stored && latest.some(({ name }) => name === recipe.name);
  const isSame = stored !== null && stored.cautions.length === 0 && !draft.isChanged;

  const save = (event: FormEvent): void => {
    event.preventDefault();
    run(async () => {
      const { name } = await draft.save();
      router.push(`/recipes/${name}`);
      router.refresh();
    });
  };
  const missing = (what: string): never => {
    throw new Error(`The records have no ${what}. Import it first, and give its name.`);
  };
  const sources: RecipeSources = {
    recipe: (name) => (latest.find((one) => one.name === name) ?? missing(`recipe ${name}`)).definition,
    async sensor(name, wanted) {
      const found =
        descriptions.find((one) => one.name === name && one.version === (wanted ?? one.version)) ??
        missing(`sensor description ${name}`);
      return { description: found.definition, version: found.version };
    },
  };
  const load = (file: File): void =>
    run(async () =>
      draft.replace(
        parseOrRefuse(storedRecipeSchema, await expandRecipe(await readJsonFile(file), sources), file.name),
      ),
    );

  return (
    <form onSubmit={save}>
      <nav className="steps" aria-label="Sections">
        {sectionsOf(recipe).map((name) => (
          <a key={name} href={`#${name}`}>
            {SECTIONS[name].title}
          </a>
        ))}
      </nav>
      <RecipeForm draft={draft} sections={SECTION_NAMES} descriptions={descriptions} />
      <SaveBar
        draft={draft}
        problem={
          taken ? `The name ${recipe.name} is taken. Choose another, or edit that recipe from its own page.` : problem
        }
      >
        <button className="primary" disabled={busy || taken || isSame || !draft.isValid}>
          {stored ? `Save as version ${stored.version + 1} of ${stored.name}` : 'Save as a new recipe'}
        </button>
        <span className="muted" style={{ alignSelf: 'center', marginRight: 'auto' }}>
          {stored && 'Used from the next scan.'}
        </span>
        {base.version === 0 && (
          <Field label="Start again as">
            <select
              value={recipe.kind}
              onChange={({ target }) =>
                draft.replace({
                  ...builtInRecipe(KIND_EXAMPLES[target.value as AnyRecipe['kind']]),
                  name: recipe.name,
                  description: recipe.description,
                })
              }
            >
              {options(Object.keys(KIND_EXAMPLES))}
            </select>
          </Field>
        )}
        <Field label="Import JSON into this form">
          <input type="file" accept=".json" onChange={({ target }) => target.files?.[0] && load(target.files[0])} />
        </Field>
      </SaveBar>
    </form>
  );
}
