import { Card, Recorded, Table } from '@/components/ui/layout';
import { Link } from '@/components/ui/link';
import { page } from '@/components/ui/page';
import { titled } from '@/components/ui/visitor';
import { DEFAULT_RECIPE } from '@/lib/recipes/built-in';
import { listRecipes } from '@/lib/records/recipes/find';
import { may } from '@/lib/roles/roles';

export const generateMetadata = titled('recipes.recipes');

export default page('read', async ({ voice, database, caller, recipeView }) => {
  const { say, word } = voice;
  const rows = (await listRecipes(database, recipeView)).map(({ name, version, definition, cautions, pilot }) => [
    <Link key="name" href={`/recipes/${name}`}>
      {name}
    </Link>,
    version,
    <span key="state">
      {cautions.length > 0 && <span className="badge error">{say('recipes.needsReview')}</span>}{' '}
      {pilot && <span className="badge">{say('recipes.pilot')}</span>}
    </span>,
    <Recorded key="about" text={definition.description} />,
    definition.store?.part ?? say('recipes.none'),
    definition.store && word(definition.lockPolicy),
  ]);
  return (
    <>
      <h1>{say('recipes.recipes')}</h1>
      <Card>
        <Table
          label={say('recipes.recipes')}
          headings={[
            say('recipes.name'),
            `#${say('recipes.versionHeading')}`,
            say('quality.state'),
            say('recipes.description'),
            say('record.store'),
            say('recipes.lock'),
          ]}
          rows={rows}
        />
        {may(caller, 'configure') && (
          <p className="row">
            <Link className="button primary" href={`/recipes/${DEFAULT_RECIPE}/edit?copy=1`}>
              {say('recipes.createImportRecipe')}
            </Link>
            <Link className="button" href="/sensors">
              {say('recipes.sensorDescriptions')}
            </Link>
          </p>
        )}
      </Card>
    </>
  );
});
