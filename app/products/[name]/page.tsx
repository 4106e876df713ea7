import { Release } from '@/components/products/release';
import { StepForm } from '@/components/products/step';
import { PilotNotice } from '@/components/recipes/pilot-notice';
import { Link } from '@/components/ui/link';
import { page } from '@/components/ui/page';
import { titled } from '@/components/ui/visitor';
import { pilotLotOf } from '@/lib/products/pilot-lot';
import { progressOf } from '@/lib/products/progress';
import { checklistOf, CONFIRMATIONS } from '@/lib/products/release';
import { nextStep, STEP_NAMES, STEPS, type ProductStep } from '@/lib/products/steps';
import { findRecipeVersions } from '@/lib/records/recipes/find';
import { findProof } from '@/lib/records/recipes/proof';
import { listDescriptions } from '@/lib/records/sensors/find';
import { hasHands } from '@/lib/services';

export const generateMetadata = titled('navigation.newProduct');

export default page('configure', async ({ database, caller, recipeView, station, params: { name }, query }) => {
  const versions = await findRecipeVersions(database, name, recipeView);
  const [stored] = versions;
  const isReleased = !stored.pilot && !(await findProof(database.pool, stored)).unproved;
  const simulated = recipeView !== 'real';
  const product = await progressOf(database, caller, stored, simulated);
  const step = STEP_NAMES.find((one) => one === query.step) ?? (stored.pilot ? nextStep(product) : 'release');
  const isDone = (one: ProductStep): boolean => (one === 'release' ? isReleased : product.done.includes(one));
  return (
    <>
      <h1>{name}</h1>
      {versions.some(({ pilot }) => !pilot) && <PilotNotice versions={versions} mayRelease={false} />}
      <nav className="steps" aria-label="Steps">
        {STEP_NAMES.map((one, i) => (
          <Link key={one} href={`/products/${name}?step=${one}`} aria-current={one === step ? 'step' : undefined}>
            {isDone(one) ? '✓' : i + 1} {STEPS[one]}
          </Link>
        ))}
      </nav>
      {step === 'release' ? (
        <Release
          recipe={stored.definition}
          checklist={await checklistOf(database, caller, name)}
          statements={CONFIRMATIONS}
        />
      ) : (
        <StepForm
          key={`${name} ${step}`}
          {...{ step, stored, product }}
          descriptions={await listDescriptions(database, recipeView)}
          lot={step === 'pilot' ? await pilotLotOf(database, stored, simulated) : null}
          socket={(station?.sockets.find(({ view }) => !view.activity) ?? station?.sockets[0])?.view ?? null}
          hasHands={station !== null && hasHands(station)}
        />
      )}
    </>
  );
});
