'use client';

import { useEffect, useState, type ReactNode } from 'react';
import { messageOf } from '@/lib/core/errors';
import { counted } from '@/lib/core/voice';
import type { Impact } from '@/lib/quality/limits/impact';
import type { AnyRecipe } from '@/lib/recipes/recipe';
import { callApi } from '../ui/api';
import { Table } from '../ui/layout';

const QUIET_MS = 400;

/** Which of the recipe's past runs would end otherwise under the limits as they are typed. */
export function LimitsImpact({ name, recipe }: { name: string; recipe: AnyRecipe }): ReactNode {
  const text = JSON.stringify(recipe);
  const [answer, setAnswer] = useState<{ text: string; impact: Impact | null; problem?: string } | null>(null);
  useEffect(() => {
    let wanted = true;
    const ask = (): void =>
      void callApi<Impact>('POST', `/recipes/${name}/impact`, JSON.parse(text)).then(
        (impact) => wanted && setAnswer({ text, impact }),
        (error: unknown) => wanted && setAnswer({ text, impact: null, problem: messageOf(error) }),
      );
    const timer = setTimeout(ask, QUIET_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [name, text]);
  if (answer?.text !== text) return <p className="muted">Trying these limits on past runs…</p>;
  if (!answer.impact) return <p className="alert">Past runs cannot be tried: {answer.problem}</p>;
  const { runs, simulated, wouldFail, wouldNotFail, changes } = answer.impact;
  const past = counted(runs, simulated ? 'simulated run' : 'run');
  if (changes.length === 0)
    return (
      <p role="status">
        {runs === 0
          ? 'There are no past runs to try these limits on.'
          : `None of the last ${past} would change its outcome.`}
      </p>
    );
  return (
    <details>
      <summary>
        Of the last {past}, {wouldFail} that passed would fail, and {wouldNotFail} that failed would not.
      </summary>
      <Table
        label="Runs that would change"
        headings={['Serial', 'Was', 'Would', 'Because']}
        rows={changes.map(({ runId, serial, outcome, would, reason }) => [
          <a key="run" href={`/runs/${runId}`} target="_blank">
            {serial}
          </a>,
          outcome,
          would === 'unknown' ? 'go on to be measured' : would,
          reason,
        ])}
      />
    </details>
  );
}
