'use client';

import type { ReactNode } from 'react';
import { z } from 'zod';
import { capitalise } from '@/lib/core/voice';
import { jigPoses, whyNoJig } from '@/lib/jig/shape';
import { BUILT_IN_RECIPES } from '@/lib/recipes/built-in';
import { difference } from '@/lib/recipes/difference';
import { EXAMPLE_PARTS } from '@/lib/recipes/example-parts';
import { CUBE_RECIPE } from '@/lib/recipes/mma8451';
import { isOnFixture } from '@/lib/recipes/predict';
import { settingAt, withProposals } from '@/lib/recipes/proposal';
import { rolledJigOf, storedRecipeSchema, type AnyRecipe } from '@/lib/recipes/recipe';
import type { StoredDescription } from '@/lib/records/sensors/find';
import { poseTitle } from '@/lib/records/titles';
import { JigPreview } from '../jig/preview';
import { UnitPicture } from '../station/unit-picture';
import { Card } from '../ui/layout';
import { kindOf, kindsIn, partsOf, SchemaFields } from './schema-fields';
import type { Draft } from './use-draft';
import { labelOf, SECTION_NAMES, SECTIONS, type Section } from './words';

const KINDS = kindsIn(z.toJSONSchema(storedRecipeSchema, { unrepresentable: 'any' }));
const EXAMPLES = [CUBE_RECIPE, ...BUILT_IN_RECIPES, ...EXAMPLE_PARTS];

interface Props {
  draft: Draft;
  sections: Section[];
  descriptions: StoredDescription[];
}

function PosePictures({ draft: { recipe, stored, remarks } }: { draft: Draft }): ReactNode {
  if (!isOnFixture(recipe)) return null;
  const poses = jigPoses(recipe.poses).filter(({ gravity }) => gravity.every(Number.isFinite));
  const jig = remarks.some(({ path, bars }) => bars && path.startsWith('poses')) ? null : rolledJigOf(recipe);
  const isSaved = stored && difference(settingAt(stored.definition, 'poses'), recipe.poses).length === 0;
  return (
    <>
      {jig && whyNoJig(jig) === null && <JigPreview jig={jig} saved={isSaved ? recipe.name : null} />}
      <div className="pose-pictures">
        {poses.map(({ label, gravity }) => (
          <UnitPicture
            key={label}
            caption={capitalise(poseTitle(label))}
            gravity={gravity}
            target={gravity}
            arrow={false}
          />
        ))}
      </div>
    </>
  );
}

export const sectionsOf = (recipe: AnyRecipe): Section[] =>
  SECTION_NAMES.filter((name) => SECTIONS[name].keys.some((key) => key in recipe));

/** Some sections of a recipe, each as a card. */
export function RecipeForm({ draft, sections, descriptions }: Props): ReactNode {
  const { recipe, base, remarks } = draft;
  const parts = new Map(partsOf(KINDS.find((kind) => kindOf(kind) === recipe.kind) ?? KINDS[0]));
  const exampleOf = (path: string[], fits: (value: unknown) => boolean): unknown =>
    [base.definition, ...EXAMPLES].map((one) => settingAt(one, path.join('.'))).find(fits);
  return sections
    .filter((name) => sectionsOf(recipe).includes(name))
    .map((name) => {
      const { title, about, keys } = SECTIONS[name];
      return (
        <div key={name} id={name}>
          <Card title={title} about={about}>
            <div className="settings">
              {keys.map((key) => {
                const schema = parts.get(key);
                return (
                  schema && (
                    <SchemaFields
                      key={key}
                      {...{ schema, exampleOf, descriptions, remarks }}
                      path={[key]}
                      label={labelOf([key])}
                      untitled={key === name}
                      value={settingAt(recipe, key)}
                      onChange={(value) => draft.edit(withProposals(recipe, [{ path: key, value }]))}
                    />
                  )
                );
              })}
            </div>
            {name === 'poses' && <PosePictures draft={draft} />}
          </Card>
        </div>
      );
    });
}
