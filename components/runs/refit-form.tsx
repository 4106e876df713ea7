import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { MODEL_NAMES } from '@/lib/calibration/models';
import { Field, options } from '../ui/layout';

export function RefitForm({ runId, model }: { runId: string; model: string }): ReactNode {
  const { say } = useVoice();
  return (
    <form className="row" action={`/runs/${runId}`} style={{ marginTop: 10 }}>
      <Field label={say('runs.anotherModel')}>
        <select name="model" defaultValue={model}>
          {options(MODEL_NAMES)}
        </select>
      </Field>
      <button>{say('runs.fitAgain')}</button>
    </form>
  );
}
