import { ImportDescription } from '@/components/recipes/import-description';
import { jsonLink } from '@/components/ui/json-link';
import { Card, Table } from '@/components/ui/layout';
import { Link } from '@/components/ui/link';
import { page } from '@/components/ui/page';
import { SimulatedBadge } from '@/components/ui/simulated';
import { Time } from '@/components/ui/time';
import { listRecipes } from '@/lib/records/recipes/find';
import { listDescriptions } from '@/lib/records/sensors/find';

export const metadata = { title: 'Sensors' };

export default page('configure', async ({ database, recipeView }) => {
  const [descriptions, recipes] = await Promise.all([
    listDescriptions(database, recipeView),
    listRecipes(database, recipeView),
  ]);
  const rows = descriptions.map(({ name, version, builtIn, simulated, createdAt, definition }) => [
    <span key="name">
      <strong>{definition.title}</strong> <SimulatedBadge simulated={simulated} />
    </span>,
    <code key="code">{name}</code>,
    version,
    builtIn ? 'Built in' : <Time key="time" at={createdAt} />,
    definition.about,
    <span key="recipes" className="row">
      {recipes
        .filter(({ sensorDescription, sensorVersion }) => sensorDescription === name && sensorVersion === version)
        .map((recipe) => (
          <Link key={recipe.name} href={`/recipes/${recipe.name}`}>
            {recipe.name}
          </Link>
        ))}
    </span>,
    <a key="file" href={jsonLink(definition)} download={`${name}.json`}>
      Export
    </a>,
  ]);
  return (
    <>
      <h1>Sensor descriptions</h1>
      <Card about="A description tells the station how to drive an I²C accelerometer. Importing one under a name that is here makes a new version. A recipe keeps the version that it was saved with, until you choose another in its editor.">
        <ImportDescription />
      </Card>
      <Card about="A simulated part follows its description, right or wrong. Only “plumbline bring-up”, on a real unit, tests the description itself.">
        <Table
          label="Descriptions"
          headings={['Part', 'Name', '#Version', 'Added', 'About', 'Recipes', 'File']}
          rows={rows}
        />
      </Card>
    </>
  );
});
