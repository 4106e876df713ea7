'use client';

import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { counted } from '@/lib/core/voice';
import type { Proposal } from '@/lib/recipes/proposal';
import { Proposals } from '../recipes/proposals';
import type { Draft } from '../recipes/use-draft';
import { callApi, useAction } from '../ui/api';
import { Card } from '../ui/layout';
import { Alert } from '../ui/problem';

interface Answer {
  units: number;
  simulated: boolean;
  proposals: Proposal[];
}

export function ProposedLimits({ draft, needMg }: { draft: Draft; needMg: number | undefined }): ReactNode {
  const { busy, problem, run } = useAction();
  const [answer, setAnswer] = useState<Answer | null>(null);
  const ask = useEffectEvent(() =>
    run(async () =>
      setAnswer(await callApi<Answer>('GET', `/recipes/${draft.base.name}/limits?needMg=${needMg ?? ''}`)),
    ),
  );
  useEffect(() => queueMicrotask(ask), []);
  const need = needMg ? `, and a need of ${needMg} mg` : '';
  return (
    <Card
      title="Limits from the pilot lot"
      about={
        answer &&
        `From ${counted(answer.units, answer.simulated ? 'simulated unit' : 'unit')}${need}. A few bad ones among them move nothing.`
      }
    >
      {busy && <p>Working them out…</p>}
      {answer && (
        <Proposals label="Proposed limits" recipe={draft.recipe} proposals={answer.proposals} take={draft.take} />
      )}
      <Alert>{problem}</Alert>
    </Card>
  );
}
