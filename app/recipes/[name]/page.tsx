import { ChangesTable } from '@/components/recipes/changes';
import { PilotNotice } from '@/components/recipes/pilot-notice';
import { jsonLink } from '@/components/ui/json-link';
import { Card, Recorded } from '@/components/ui/layout';
import { Link } from '@/components/ui/link';
import { page } from '@/components/ui/page';
import { Refusal } from '@/components/ui/problem';
import { SimulatedBadge } from '@/components/ui/simulated';
import { Time } from '@/components/ui/time';
import { titled } from '@/components/ui/visitor';
import { difference } from '@/lib/recipes/difference';
import { warningOn } from '@/lib/recipes/proof';
import { findRecipeVersions } from '@/lib/records/recipes/find';
import { findProof } from '@/lib/records/recipes/proof';
import { may } from '@/lib/roles/roles';

export const generateMetadata = titled('record.recipe');

export default page('read', async ({ voice, database, caller, recipeView, params: { name } }) => {
  const { say } = voice;
  const versions = await findRecipeVersions(database, name, recipeView);
  const unproved = warningOn(await findProof(database.pool, versions[0]), recipeView === 'real');
  return (
    <>
      <h1>{name}</h1>
      {versions[0].cautionPhrases.map((caution) => (
        <Refusal key={caution.key} reason={caution} />
      ))}
      <PilotNotice versions={versions} mayRelease={may(caller, 'configure')} />
      {unproved && (
        <p className="alert">
          {say(unproved)}{' '}
          {may(caller, 'configure') && (
            <Link href={`/products/${name}?step=release`}>{say('recipes.towardsRelease')}</Link>
          )}
        </p>
      )}
      <Card about={<Recorded text={versions[0].definition.description} />}>
        <div className="row">
          {may(caller, 'configure') && (
            <>
              <Link className="button primary" href={`/recipes/${name}/edit`}>
                {say('recipes.edit')}
              </Link>
              <Link className="button" href={`/recipes/${name}/edit?copy=1`}>
                {say('recipes.copy')}
              </Link>
            </>
          )}
          {'layout' in versions[0].definition && versions[0].definition.layout && (
            <a className="button" href={`/api/v1/recipes/${name}/struct`}>
              {say('recipes.cStruct')}
            </a>
          )}
          <Link className="button" href={`/runs?recipe=${name}`}>
            {say('recipes.runs')}
          </Link>
        </div>
      </Card>
      {versions.map(({ version, createdAt, builtIn, simulated, definition }, i) => (
        <Card
          key={version}
          title={i === 0 ? say('recipes.versionUse', { version }) : say('recipes.version', { version })}
          about={
            <>
              {builtIn ? say('recipes.built') : <Time at={createdAt} />} <SimulatedBadge simulated={simulated} /> ·{' '}
              <a href={jsonLink(definition)} download={`${name}-${version}.json`}>
                {say('recipes.exportJson')}
              </a>
            </>
          }
        >
          {versions[i + 1] && (
            <ChangesTable
              label={say('recipes.changesVersion', { version })}
              changes={difference(versions[i + 1].definition, definition)}
            />
          )}
          <details open={versions.length === 1}>
            <summary>{say('recipes.allSettings')}</summary>
            <pre>{JSON.stringify(definition, null, 2)}</pre>
          </details>
        </Card>
      ))}
    </>
  );
});
