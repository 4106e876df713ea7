'use client';

import { useRouter } from 'next/navigation';
import { useState, type FormEvent, type ReactNode } from 'react';
import { useVoice } from '#voice';
import { isPlumblineError } from '@/lib/core/errors';
import { phrase, type Phrase } from '@/lib/core/phrase';
import { stopsUnit, type Decision, type Disposition } from '@/lib/records/dispositions/disposition';
import { callApi, useAction } from '../ui/api';
import { Field } from '../ui/layout';
import { Alert } from '../ui/problem';
import { HoldList } from './hold-list';
import { joinReasons } from './reasons';

const VERBS = {
  hold: 'quality.putHold',
  released: 'quality.release',
  scrapped: 'quality.scrap',
  golden: 'quality.makeGolden',
} as const;
const USUAL_TOLERANCE_MG = 5;

/** What stands once a release has ended the holds `named`, or with none named, everything. */
function afterRelease(scope: Decision['scope'], inForce: Disposition[], named: number[] | undefined): Phrase {
  const has = (state: Disposition['state']): boolean => inForce.some((one) => one.state === state);
  const free = scope === 'lot' ? 'holds.leavesNoneOnLot' : 'holds.leavesNone';
  if (!named) return phrase(has('golden') ? 'holds.releaseEndsGolden' : free);
  if (has('scrapped')) return phrase('holds.leavesScrapped');
  const left = inForce.filter(({ id, state }) => state === 'hold' && !named.includes(id)).reverse();
  if (left.length > 0) return phrase('holds.leavesHeld', { reasons: joinReasons(left) });
  return phrase(has('golden') ? 'holds.leavesGolden' : free);
}

interface Props {
  about: Pick<Decision, 'scope' | 'subject' | 'simulated'>;
  /** With the decision that governs first. */
  inForce: Disposition[];
  /** For a lot: how many of its units no release of the lot can free. */
  stoppedOtherwise: number;
  /** No run has this lot, so its name may be a slip. */
  isNew: boolean;
}

export function DecisionForm({ about, inForce, stoppedOtherwise, isNew }: Props): ReactNode {
  const { say } = useVoice();
  const router = useRouter();
  const { busy, problem, run } = useAction();
  const [chosen, choose] = useState<Decision['state'] | null>(null);
  // No hold is ticked at first, so that the reason for a second hold, typed by habit, cannot release the first.
  const [picked, pick] = useState<number[]>([]);
  const [undoTicked, setUndoScrap] = useState(false);
  const state = chosen ?? (inForce.some((one) => one.state !== 'released') ? 'released' : 'hold');
  const isRelease = state === 'released';
  const shown = inForce.filter(stopsUnit).map(({ id }) => id);
  const holds = inForce.filter((one) => one.state === 'hold').reverse();
  const isScrapped = inForce.at(0)?.state === 'scrapped';
  // The page may have been drawn again since a box was ticked, and a tick counts only while its box is there.
  const ticked = picked.filter((id) => shown.includes(id));
  const undoScrap = undoTicked && isScrapped;
  const startOver = (next: Decision['state'] | null): void => {
    choose(next);
    pick([]);
    setUndoScrap(false);
  };
  const named = isRelease && shown.length > 0 && !undoScrap ? ticked : undefined;
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const form = event.currentTarget;
    const { reason, toleranceMg } = Object.fromEntries(new FormData(form));
    const endsAll = state === 'golden' || (isRelease && !named);
    run(async () => {
      try {
        await callApi('POST', '/dispositions', {
          ...about,
          state,
          reason,
          toleranceMg: state === 'golden' ? Number(toleranceMg) : null,
          holds: named,
          shown: endsAll ? shown : undefined,
        });
      } catch (error) {
        // A refusal may be for a hold that this page does not show yet. A station that is away cannot draw the page again.
        if (isPlumblineError(error) && error.code === 'conflict') {
          setUndoScrap(false);
          router.refresh();
        }
        throw error;
      }
      form.reset();
      startOver(null);
      router.refresh();
    });
  };
  const choice = { ticked: undoScrap ? shown : ticked, onChange: pick, disabled: undoScrap };
  return (
    <>
      <HoldList holds={holds} choice={isRelease ? choice : undefined} />
      {isRelease && isScrapped && (
        <label>
          <input type="checkbox" checked={undoScrap} onChange={({ target }) => setUndoScrap(target.checked)} />
          {say(about.scope === 'lot' ? 'holds.undoLotScrap' : 'holds.undoScrap')}
        </label>
      )}
      {isRelease && (
        <p aria-live="polite">
          {say(afterRelease(about.scope, inForce, named))}{' '}
          {stoppedOtherwise > 0 && say('holds.lotLeavesUnits', { n: stoppedOtherwise })}
        </p>
      )}
      {state === 'golden' && shown.length > 0 && <p>{say('holds.goldenEndsAll')}</p>}
      <form className="row" onSubmit={submit}>
        <Field label={say('quality.decision')}>
          <select value={state} onChange={({ target }) => startOver(target.value as Decision['state'])}>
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
          <textarea name="reason" required maxLength={500} rows={2} cols={44} />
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
        <button className="primary" disabled={busy || named?.length === 0}>
          {say(VERBS[state])}
        </button>
        <Alert>{problem}</Alert>
      </form>
    </>
  );
}
