import { RecipeEditor } from '@/components/recipes/editor';
import { page } from '@/components/ui/page';
import { mountingSchema } from '@/lib/calibration/frames';
import { findRecipe, listRecipes } from '@/lib/records/recipes/find';
import { listDescriptions } from '@/lib/records/sensors/find';

export const metadata = { title: 'Edit a recipe' };

export default page('configure', async ({ database, recipeView, params: { name }, query: { copy, mounting } }) => {
  const stored = await findRecipe(database, name, recipeView);
  const asCopy = { ...stored.definition, name: `${name}-copy`, description: '' };
  const base = copy ? { ...stored, name: asCopy.name, version: 0, definition: asCopy } : stored;
  // The inspection page sends the mounting that it found.
  const [x, y, z] = String(mounting).split(',');
  const found = mountingSchema.safeParse({ x, y, z }).data;
  const { definition } = base;
  const formKey = `${copy ? 'copy' : 'edit'} ${name} ${found ? [x, y, z].join() : ''}`;
  return (
    <>
      <h1>{copy ? `A new recipe, from ${name}` : `Edit ${name}`}</h1>
      <RecipeEditor
        key={formKey}
        {...{ formKey, base }}
        opening={found && definition.kind === 'accelerometer' ? { ...definition, mounting: found } : definition}
        descriptions={await listDescriptions(database, recipeView)}
        latest={await listRecipes(database, recipeView)}
      />
    </>
  );
});
