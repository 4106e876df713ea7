'use client';

import { useRouter } from 'next/navigation';
import { useState, type FormEvent, type ReactNode } from 'react';
import { z } from 'zod';
import { parseOrRefuse } from '@/lib/errors';
import { BUILT_IN_RECIPES } from '@/lib/recipes/built-in';
import { difference } from '@/lib/recipes/difference';
import { EXAMPLE_PARTS } from '@/lib/recipes/example-parts';
import { expandRecipe, type RecipeSources } from '@/lib/recipes/expand';
import { CUBE_RECIPE } from '@/lib/recipes/mma8451';
import { storedRecipeSchema, type AnyRecipe } from '@/lib/recipes/recipe';
import { withSuitedSettings } from '@/lib/recipes/switching';
import type { StoredRecipe } from '@/lib/records/recipes/find';
import type { StoredDescription } from '@/lib/records/sensors/find';
import { callApi, readJsonFile, useAction } from '../ui/api';
import { Card, Field } from '../ui/layout';
import { Alert } from '../ui/problem';
import { ChangesTable } from './changes';
import { SchemaFields } from './schema-fields';

const SCHEMA = z.toJSONSchema(storedRecipeSchema, { unrepresentable: 'any' });

const partAt = (recipe: object, path: string[]): unknown =>
  path.reduce<unknown>((part, key) => (part as Record<string, unknown> | null)?.[key], recipe);

/** Under its own name, `start` gets a new version. Under a free name it becomes a new recipe. Any other name is refused. */
export function RecipeEditor({
  start,
  copy,
  latest,
  descriptions,
}: {
  start: AnyRecipe;
  copy: boolean;
  latest: StoredRecipe[];
  descriptions: StoredDescription[];
}): ReactNode {
  const router = useRouter();
  const { busy, problem, run } = useAction();
  const [recipe, setRecipe] = useState(start);
  const existing = latest.find(({ name }) => name === recipe.name);
  const taken = existing && (copy || existing.name !== start.name);
  const changes = existing && !taken ? difference(existing.definition, recipe) : undefined;

  const save = (event: FormEvent): void => {
    event.preventDefault();
    run(async () => {
      const { name } = await callApi<StoredRecipe>('POST', '/recipes', recipe);
      router.push(`/recipes/${name}`);
      router.refresh();
    });
  };
  const change = (changed: AnyRecipe): void => setRecipe(withSuitedSettings(recipe, changed));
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
      setRecipe(parseOrRefuse(storedRecipeSchema, await expandRecipe(await readJsonFile(file), sources), file.name)),
    );

  return (
    <form onSubmit={save}>
      <div className="card recipe-form">
        <SchemaFields
          schema={SCHEMA}
          path={[]}
          label="Recipe: a new name makes a new recipe"
          value={recipe}
          onChange={(changed) => change(changed as AnyRecipe)}
          descriptions={descriptions}
          exampleOf={(path, fits) =>
            [start, CUBE_RECIPE, ...BUILT_IN_RECIPES, ...EXAMPLE_PARTS].map((one) => partAt(one, path)).find(fits)
          }
        />
      </div>
      <div className="save-bar">
        <Card>
          {changes && changes.length > 0 && <ChangesTable label="Unsaved changes" changes={changes} />}
          <Alert>
            {taken
              ? `The name ${recipe.name} is taken. Choose another, or edit that recipe from its own page.`
              : problem
                  ?.replace('The request', 'The recipe')
                  .split('; ')
                  .map((line) => (
                    <span key={line} style={{ display: 'block' }}>
                      {line}
                    </span>
                  ))}
          </Alert>
          <div className="row">
            <button className="primary" disabled={busy || taken || changes?.length === 0}>
              {existing && !taken
                ? `Save as version ${existing.version + 1} of ${existing.name}`
                : 'Save as a new recipe'}
            </button>
            <span className="muted" style={{ alignSelf: 'center', marginRight: 'auto' }}>
              {changes && 'Used from the next scan.'}
            </span>
            <Field label="Import JSON into this form">
              <input type="file" accept=".json" onChange={({ target }) => target.files?.[0] && load(target.files[0])} />
            </Field>
          </div>
        </Card>
      </div>
    </form>
  );
}
