'use client';

import { useRouter } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import type { PilotLot } from '@/lib/products/pilot-lot';
import { canCharacterise, STEP_NAMES, type Product, type ProductStep, type StepNote } from '@/lib/products/steps';
import { readsAlike } from '@/lib/recipes/part';
import { isOnFixture } from '@/lib/recipes/predict';
import { LEAST_PILOT_UNITS } from '@/lib/recipes/proof';
import type { StoredRecipe } from '@/lib/records/recipes/find';
import type { StoredDescription } from '@/lib/records/sensors/find';
import type { SocketView } from '@/lib/station/socket/view';
import { RecipeForm } from '../recipes/form';
import { SaveBar } from '../recipes/save-bar';
import { useDraft } from '../recipes/use-draft';
import { SECTION_NAMES, SECTIONS, type Section } from '../recipes/words';
import { callApi, useAction } from '../ui/api';
import { Card } from '../ui/layout';
import { Link } from '../ui/link';
import { Characterise } from './characterise';
import { ProposedLimits } from './limits';
import { Pilot } from './pilot';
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
  /** Only the pilot's own step has it. */
  lot: PilotLot | null;
  socket: SocketView | null;
  hasHands: boolean;
}

export const formKeyOf = (name: string): string => `product ${name}`;

/** One step of a new product: what helps with it, and then the settings that it is about. */
export function StepForm({ step, stored, product, descriptions, lot, socket, hasHands }: Props): ReactNode {
  const router = useRouter();
  const { busy, problem, run } = useAction();
  const draft = useDraft(formKeyOf(stored.name), stored);
  const { base, recipe, isChanged } = draft;
  const { name, definition } = base;
  const { needMg, characterised: units = [] } = product;
  const note = (notes: Partial<StepNote>): Promise<unknown> =>
    callApi('POST', `/products/${name}/steps`, { step, baseVersion: base.version, ...notes });
  const save = (goOn: boolean): void =>
    run(async () => {
      const { version } = isChanged ? await draft.save() : base;
      if (!goOn) return router.refresh();
      await note({ done: true, baseVersion: version });
      router.push(`/products/${name}?step=${STEP_NAMES[STEP_NAMES.indexOf(step) + 1]}`);
      router.refresh();
    });
  // A change may call for another elsewhere, so that section comes along.
  const troubled = SECTION_NAMES.filter((one) =>
    draft.remarks.some(({ path, bars }) => bars && SECTIONS[one].keys.includes(path.split('.')[0])),
  );
  const [called, setCalled] = useState<Section[]>([]);
  if (troubled.some((one) => !called.includes(one))) setCalled([...called, ...troubled]);
  const planned = draft.isValid ? recipe : definition;
  const isCharacterising = step === 'characterisation' && canCharacterise(definition);
  // The station runs the recipe as it is saved.
  const mustSaveFirst = lot ? isChanged : isCharacterising && !readsAlike(definition, recipe);
  const isEmpty = lot ? lot.units < LEAST_PILOT_UNITS : isCharacterising && units.length === 0;
  const awaitsSurvey = isOnFixture(definition) && definition.limits.worstErrorMg > (needMg ?? Infinity);
  const onward = isEmpty ? 'Skip for now' : 'Go on';

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        save(true);
      }}
    >
      {step === 'poses' && canCharacterise(planned) && isOnFixture(planned) && !planned.compass && (
        <Planner
          recipe={planned}
          needMg={needMg}
          take={(proposals, need) => {
            if (isOnFixture(recipe)) draft.take(proposals);
            run(() => note({ needMg: need }));
          }}
        />
      )}
      {mustSaveFirst && <Card title="Save your edits first" about="Units are measured by the recipe as it is saved." />}
      {isCharacterising && !mustSaveFirst && (
        <Characterise
          {...{ draft, units, socket, hasHands }}
          recipe={definition}
          note={(notes) => note(notes).then(() => router.refresh())}
        />
      )}
      {lot && !mustSaveFirst && <Pilot {...{ name, lot, socket, hasHands, awaitsSurvey }} />}
      {step === 'limits' && <ProposedLimits draft={draft} needMg={needMg} />}
      <RecipeForm
        draft={draft}
        sections={[...new Set([...(SECTIONS_OF[step] ?? []), ...called])]}
        descriptions={descriptions}
      />
      <SaveBar draft={draft} problem={problem}>
        <button className={isEmpty ? undefined : 'primary'} disabled={busy || !draft.isValid}>
          {isChanged ? `Save and ${onward.toLowerCase()}` : onward}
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
