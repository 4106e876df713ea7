'use client';

import { useRouter } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import { STEP_NAMES, type Notes, type Product, type ProductStep } from '@/lib/products/steps';
import { difference } from '@/lib/recipes/difference';
import { isOnFixture } from '@/lib/recipes/predict';
import type { StoredRecipe } from '@/lib/records/recipes/find';
import type { StoredDescription } from '@/lib/records/sensors/find';
import type { SocketView } from '@/lib/station/socket/view';
import { RecipeForm } from '../recipes/form';
import { saveFromPage } from '../recipes/save';
import { SaveBar } from '../recipes/save-bar';
import { useDraft } from '../recipes/use-draft';
import { SECTION_NAMES, SECTIONS, type Section } from '../recipes/words';
import { callApi, useAction } from '../ui/api';
import { Link } from '../ui/link';
import { Characterise } from './characterise';
import { ProposedLimits } from './limits';
import { Pilot, type PilotLot } from './pilot';
import { Planner } from './planner';

const SECTIONS_OF: Partial<Record<ProductStep, Section[]>> = {
  sensor: ['sensor'],
  mounting: ['mounting'],
  store: ['store'],
  poses: ['poses', 'thermal'],
  characterisation: ['capture', 'fit'],
  limits: ['limits'],
};

interface Props {
  step: Exclude<ProductStep, 'release'>;
  stored: StoredRecipe;
  product: Product;
  descriptions: StoredDescription[];
  lot: PilotLot;
  socket: SocketView | null;
  hasHands: boolean;
}

/** One step of a new product: what helps with it, and then the settings that it is about. */
export function StepForm({ step, stored, product, descriptions, lot, socket, hasHands }: Props): ReactNode {
  const router = useRouter();
  const { busy, problem, run } = useAction();
  const draft = useDraft(stored.definition);
  const [needMg, setNeedMg] = useState(product.needMg);
  const [units, setUnits] = useState(product.characterised ?? []);
  const { name, definition } = stored;
  const isChanged = difference(definition, draft.recipe).length > 0;
  const note = (notes: Notes): Promise<unknown> => callApi('POST', `/products/${name}/steps`, { step, ...notes });
  const save = (goOn: boolean): void =>
    run(async () => {
      if (isChanged) await saveFromPage(draft.recipe);
      await note({ done: goOn, needMg });
      if (goOn) router.push(`/products/${name}?step=${STEP_NAMES[STEP_NAMES.indexOf(step) + 1]}`);
      router.refresh();
    });
  // A change may call for another elsewhere, so that section comes along.
  const troubled = SECTION_NAMES.filter((one) =>
    draft.remarks.some(({ path, bars }) => bars && SECTIONS[one].keys.includes(path.split('.')[0])),
  );
  const [called, setCalled] = useState<Section[]>([]);
  if (troubled.some((one) => !called.includes(one))) setCalled([...called, ...troubled]);
  const hasThreeAxes =
    definition.kind === 'accelerometer' && definition.fit.model !== 'planar6' && definition.poses.kind !== 'fall';

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        save(true);
      }}
    >
      {step === 'poses' && hasThreeAxes && isOnFixture(definition) && !definition.compass && (
        <Planner
          recipe={definition}
          needMg={needMg}
          take={(proposals, need) => {
            if (isOnFixture(draft.recipe)) draft.take(proposals);
            setNeedMg(need);
          }}
        />
      )}
      {step === 'characterisation' && hasThreeAxes && (
        <Characterise
          {...{ draft, units, socket, hasHands }}
          recipe={definition}
          keep={(characterised) => note({ characterised }).then(() => setUnits(characterised))}
        />
      )}
      {step === 'pilot' && <Pilot recipe={definition} {...{ lot, socket, hasHands }} />}
      {step === 'limits' && <ProposedLimits draft={draft} needMg={needMg} />}
      <RecipeForm
        draft={draft}
        sections={[...new Set([...(SECTIONS_OF[step] ?? []), ...called])]}
        descriptions={descriptions}
      />
      <SaveBar draft={draft} stored={stored} problem={problem}>
        <button className="primary" disabled={busy || !draft.isValid}>
          {isChanged ? 'Save and go on' : 'Go on'}
        </button>
        {isChanged && (
          <button type="button" disabled={busy || !draft.isValid} onClick={() => save(false)}>
            Save
          </button>
        )}
        {step === 'sensor' && <Link href="/sensors">Import the description of another sensor</Link>}
        {step === 'mounting' && socket && (
          <button
            type="button"
            onClick={() =>
              run(() =>
                callApi('PUT', `/sockets/${socket.socket}/setup`, { recipe: name }).then(() => router.push('/inspect')),
              )
            }
          >
            Find it on a unit
          </button>
        )}
      </SaveBar>
    </form>
  );
}
