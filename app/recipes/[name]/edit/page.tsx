import { RecipeEditor } from '@/components/recipes/editor';
import { page } from '@/components/ui/page';
import { mountingSchema } from '@/lib/calibration/frames';
import { findRecipe, listRecipes } from '@/lib/records/recipes/find';
import { listDescriptions } from '@/lib/records/sensors/find';

export const metadata = { title: 'Edit a recipe' };

export default page('configure', async ({ database, recipeView, params: { name }, query: { copy, mounting } }) => {
  const { definition: saved } = await findRecipe(database, name, recipeView);
  // The inspection page sends the mounting that it found.
  const [x, y, z] = String(mounting).split(',');
  const found = mountingSchema.safeParse({ x, y, z }).data;
  const definition = found && saved.kind === 'accelerometer' ? { ...saved, mounting: found } : saved;
  return (
    <>
      <h1>{copy ? `A new recipe, from ${name}` : `Edit ${name}`}</h1>
      <RecipeEditor
        copy={Boolean(copy)}
        start={copy ? { ...definition, name: `${name}-copy` } : definition}
        descriptions={await listDescriptions(database, recipeView)}
        latest={await listRecipes(database, recipeView)}
      />
    </>
  );
});
