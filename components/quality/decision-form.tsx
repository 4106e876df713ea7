'use client';

import { useRouter } from 'next/navigation';
import { useState, type FormEvent, type ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Decision } from '@/lib/records/dispositions/disposition';
import { callApi, useAction } from '../ui/api';
import { Field } from '../ui/layout';
import { Alert } from '../ui/problem';

const VERBS = {
  hold: 'quality.putHold',
  released: 'quality.release',
  scrapped: 'quality.scrap',
  golden: 'quality.makeGolden',
} as const;
const USUAL_TOLERANCE_MG = 5;

export function DecisionForm({
  about,
  held,
  isNew,
}: {
  about: Pick<Decision, 'scope' | 'subject' | 'simulated'>;
  held: boolean;
  /** No run has this lot, so its name may be a slip. */
  isNew: boolean;
}): ReactNode {
  const { say } = useVoice();
  const router = useRouter();
  const { busy, problem, run } = useAction();
  const [chosen, choose] = useState<Decision['state'] | null>(null);
  const state = chosen ?? (held ? 'released' : 'hold');
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const form = event.currentTarget;
    const { reason, toleranceMg } = Object.fromEntries(new FormData(form));
    run(async () => {
      await callApi('POST', '/dispositions', {
        ...about,
        state,
        reason,
        toleranceMg: state === 'golden' ? Number(toleranceMg) : null,
      });
      form.reset();
      choose(null);
      router.refresh();
    });
  };
  return (
    <form className="row" onSubmit={submit}>
      <Field label={say('quality.decision')}>
        <select value={state} onChange={({ target }) => choose(target.value as Decision['state'])}>
          {Object.entries(VERBS).map(
            ([value, verb]) =>
              (value !== 'golden' || about.scope === 'unit') && (
                <option key={value} value={value}>
                  {say(verb)}
                </option>
              ),
          )}
        </select>
      </Field>
      <Field label={say('quality.reason')}>
        <input name="reason" required maxLength={500} size={44} />
      </Field>
      {state === 'golden' && (
        <Field label={say('quality.accelerometerMustRepeat')}>
          <input name="toleranceMg" type="number" step="any" min={0.1} required defaultValue={USUAL_TOLERANCE_MG} />
        </Field>
      )}
      {isNew && (
        <label style={{ alignSelf: 'center' }}>
          <input type="checkbox" required /> {say('quality.nameRightLot')}
        </label>
      )}
      <button className="primary" disabled={busy}>
        {say(VERBS[state])}
      </button>
      <Alert>{problem}</Alert>
    </form>
  );
}
