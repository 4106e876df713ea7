import Link from 'next/link';
import { Card, Table } from '@/components/ui/layout';
import { page } from '@/components/ui/page';
import { may } from '@/lib/access/roles';
import { DEFAULT_RECIPE } from '@/lib/recipes/built-in';
import { listRecipes } from '@/lib/records/recipes/find';

export const metadata = { title: 'Recipes' };

export default page('read', async ({ database, caller, recipeView }) => {
  const rows = (await listRecipes(database, recipeView)).map(({ name, version, definition, cautions }) => [
    <Link key="name" href={`/recipes/${name}`}>
      {name}
    </Link>,
    version,
    cautions.length > 0 && (
      <span key="review" className="badge error">
        needs review
      </span>
    ),
    definition.description,
    definition.store?.part ?? 'none',
    definition.store && definition.lockPolicy,
  ]);
  return (
    <>
      <h1>Recipes</h1>
      <Card>
        <Table label="Recipes" headings={['Name', '#Version', 'State', 'Description', 'Store', 'Lock']} rows={rows} />
        {may(caller, 'configure') && (
          <p>
            <Link className="button primary" href={`/recipes/${DEFAULT_RECIPE}/edit?copy=1`}>
              Create or import a recipe
            </Link>
          </p>
        )}
      </Card>
    </>
  );
});
