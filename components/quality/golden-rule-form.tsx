'use client';

import { useRouter } from 'next/navigation';
import type { FormEvent, ReactNode } from 'react';
import { useVoice } from '#voice';
import type { GoldenRule } from '@/lib/records/golden/save';
import { callApi, useAction } from '../ui/api';
import { Field } from '../ui/layout';
import { Alert } from '../ui/problem';

export function GoldenRuleForm({ station, simulated, everyHours }: GoldenRule): ReactNode {
  const { say } = useVoice();
  const router = useRouter();
  const { busy, problem, run } = useAction();
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const { hours } = Object.fromEntries(new FormData(event.currentTarget));
    const rule = { station, simulated, everyHours: hours === '' ? null : Number(hours), wasHours: everyHours };
    // A refusal says what the rule has become, so the page is brought up to date for a second try.
    run(() => callApi('POST', '/golden/rules', rule).finally(() => router.refresh()));
  };
  return (
    <form className="row" onSubmit={submit}>
      <Field label={say('quality.hoursBetweenChecks')}>
        <input name="hours" type="number" step="any" min={0.1} defaultValue={everyHours ?? ''} />
      </Field>
      <button disabled={busy}>{say('quality.saveRule')}</button>
      <Alert>{problem}</Alert>
    </form>
  );
}
