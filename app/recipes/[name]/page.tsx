import Link from 'next/link';
import { ChangesTable } from '@/components/recipes/changes';
import { SimulatedBadge } from '@/components/ui/badges';
import { jsonLink } from '@/components/ui/json-link';
import { Card } from '@/components/ui/layout';
import { page } from '@/components/ui/page';
import { Alert } from '@/components/ui/problem';
import { Time } from '@/components/ui/time';
import { may } from '@/lib/access/roles';
import { difference } from '@/lib/recipes/difference';
import { findRecipeVersions } from '@/lib/records/recipes/find';

export const metadata = { title: 'Recipe' };

export default page('read', async ({ database, caller, recipeView, params: { name } }) => {
  const versions = await findRecipeVersions(database, name, recipeView);
  return (
    <>
      <h1>{name}</h1>
      {versions[0].cautions.map((caution) => (
        <Alert key={caution}>{caution}</Alert>
      ))}
      <Card about={versions[0].definition.description}>
        <div className="row">
          {may(caller, 'configure') && (
            <>
              <Link className="button primary" href={`/recipes/${name}/edit`} prefetch={false}>
                Edit
              </Link>
              <Link className="button" href={`/recipes/${name}/edit?copy=1`} prefetch={false}>
                Copy
              </Link>
            </>
          )}
          <Link className="button" href={`/runs?recipe=${name}`} prefetch={false}>
            Its runs
          </Link>
        </div>
      </Card>
      {versions.map(({ version, createdAt, builtIn, simulated, definition }, i) => (
        <Card
          key={version}
          title={`Version ${version}${i === 0 ? ', in use' : ''}`}
          about={
            <>
              {builtIn ? 'Built in' : <Time at={createdAt} />} <SimulatedBadge simulated={simulated} /> ·{' '}
              <a href={jsonLink(definition)} download={`${name}-${version}.json`}>
                Export JSON
              </a>
            </>
          }
        >
          {versions[i + 1] && (
            <ChangesTable
              label={`Changes in version ${version}`}
              changes={difference(versions[i + 1].definition, definition)}
            />
          )}
          <details open={versions.length === 1}>
            <summary>All settings</summary>
            <pre>{JSON.stringify(definition, null, 2)}</pre>
          </details>
        </Card>
      ))}
    </>
  );
});
