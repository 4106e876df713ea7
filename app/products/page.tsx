import { StartProduct } from '@/components/products/start-form';
import { Card, Table } from '@/components/ui/layout';
import { Link } from '@/components/ui/link';
import { page } from '@/components/ui/page';
import { titled } from '@/components/ui/visitor';
import { progressOf } from '@/lib/products/progress';
import { nextStep, STEPS } from '@/lib/products/steps';
import { listRecipes } from '@/lib/records/recipes/find';

export const generateMetadata = titled('navigation.newProduct');

export default page('configure', async ({ database, caller, recipeView }) => {
  const recipes = await listRecipes(database, recipeView);
  const pilots = recipes.filter(({ pilot }) => pilot);
  const products = await Promise.all(pilots.map((pilot) => progressOf(database, caller, pilot, recipeView !== 'real')));
  return (
    <>
      <h1>New product</h1>
      <Card
        about={`Eight steps lead from a first sample to a released recipe: ${Object.values(STEPS).join(', ').toLowerCase()}. Leave at any of them, and go on from here. Nothing is locked until the last.`}
      >
        <StartProduct
          recipes={recipes
            .filter(({ pilot }) => !pilot)
            .map(({ name, definition: { description } }) => ({ name, description }))}
        />
      </Card>
      {pilots.length > 0 && (
        <Card title="Not yet released">
          <Table
            label="Not yet released"
            headings={['Recipe', 'Description', 'Next step']}
            rows={pilots.map(({ name, definition }, i) => [
              <Link key="name" href={`/products/${name}`}>
                {name}
              </Link>,
              definition.description,
              STEPS[nextStep(products[i])],
            ])}
          />
        </Card>
      )}
    </>
  );
});
