'use client';

import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Disposition } from '@/lib/records/dispositions/disposition';
import { Time } from '../ui/time';

interface Props {
  holds: (Disposition & { units?: number })[];
  /** With it, each hold has a box to tick for a release. */
  choice?: { ticked: number[]; onChange: (ticked: number[]) => void; disabled?: boolean };
}

export function HoldList({ holds, choice }: Props): ReactNode {
  const { say } = useVoice();
  if (holds.length === 0) return null;
  return (
    <fieldset className="holds">
      <legend>{say(choice ? 'holds.chooseToRelease' : 'holds.open')}</legend>
      <ul>
        {holds.map(({ id, scope, subject, reason, decidedBy, decidedAt, units }) => {
          const words = (
            <span>
              <span className="reason">{reason}</span>{' '}
              <small className="muted">
                {scope === 'lot' && `${say('quality.lot', { subject })} · `}
                {units !== undefined && `${say('holds.unitsReached', { n: units })} · `}
                {decidedBy} · <Time at={decidedAt} />
              </small>
            </span>
          );
          if (!choice) return <li key={id}>{words}</li>;
          const { ticked, onChange, disabled } = choice;
          return (
            <li key={id}>
              <label>
                <input
                  type="checkbox"
                  checked={ticked.includes(id)}
                  disabled={disabled}
                  onChange={({ target }) =>
                    onChange(target.checked ? [...ticked, id] : ticked.filter((one) => one !== id))
                  }
                />
                {words}
              </label>
            </li>
          );
        })}
      </ul>
    </fieldset>
  );
}
