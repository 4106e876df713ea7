import { RecipeEditor } from '@/components/recipes/editor';
import { page } from '@/components/ui/page';
import { findRecipe, listRecipes } from '@/lib/records/recipes/find';

export const metadata = { title: 'Edit a recipe' };

export default page('configure', async ({ database, recipeView, params: { name }, query: { copy } }) => {
  const { definition } = await findRecipe(database, name, recipeView);
  return (
    <>
      <h1>{copy ? `A new recipe, from ${name}` : `Edit ${name}`}</h1>
      <RecipeEditor
        copy={Boolean(copy)}
        start={copy ? { ...definition, name: `${name}-copy` } : definition}
        latest={await listRecipes(database, recipeView)}
      />
    </>
  );
});
