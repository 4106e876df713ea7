'use client';

import { useRouter } from 'next/navigation';
import { Dialog } from 'radix-ui';
import { useRef, useState, type FormEvent, type ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Query } from '@/lib/http/request';
import type { BulkCount } from '@/lib/records/dispositions/bulk';
import { callApi, fieldsOf, useAction } from '../ui/api';
import { Field } from '../ui/layout';
import { Alert } from '../ui/problem';
import { HoldList } from './hold-list';
import { joinReasons } from './reasons';

const MOST_NAMED = 10;

interface Props {
  /** It must have a source. */
  filter: Query;
  state: 'hold' | 'released';
  reason?: string;
  /** For a release: the reason of the hold that is meant, which is ticked at first. */
  heldFor?: string;
  disabled?: boolean;
  /** Called when something has been decided and the dialog is closed. */
  onDecided?: () => void;
}

/** A hold is ticked at first only where it must be the one that is meant, so that a habit cannot release somebody else's. */
function firstTicks({ holds = [] }: BulkCount, heldFor: string | undefined): number[] {
  if (heldFor === undefined) return holds.length === 1 ? [holds[0].id] : [];
  return holds.filter(({ reason }) => reason === heldFor).map(({ id }) => id);
}

/** Holds every unit of a filter, or releases them from the holds that are ticked, and shows how many first. */
export function BulkDialog({ filter, state, reason = '', heldFor, disabled, onDecided }: Props): ReactNode {
  const { say } = useVoice();
  const router = useRouter();
  const { busy, problem, run } = useAction();
  const [count, setCount] = useState<(BulkCount & { named: number[] }) | null>(null);
  const [ticked, setTicked] = useState<number[]>([]);
  const [decided, setDecided] = useState<number | null>(null);
  const lastAsked = useRef(0);
  const isOpen = useRef(false);
  const isHold = state === 'hold';
  /** With no holds named, it learns which there are, and ticks the likely one. */
  const recount = async (named?: number[]): Promise<void> => {
    const asked = ++lastAsked.current;
    const answer = await callApi<BulkCount>('POST', '/dispositions/count', { filter, state, holds: named });
    if (asked !== lastAsked.current) return;
    const listed = answer.holds?.map(({ id }) => id) ?? [];
    const ticks = named?.filter((id) => listed.includes(id)) ?? firstTicks(answer, heldFor);
    if (ticks.length !== (named ?? listed).length) return recount(ticks);
    setTicked(ticks);
    setCount({ ...answer, named: ticks });
  };
  const tick = (ticks: number[]): void => {
    setTicked(ticks);
    run(() => recount(ticks));
  };
  const finish = (): void => {
    onDecided?.();
    router.refresh();
  };
  const toggle = (opens: boolean): void => {
    isOpen.current = opens;
    if (opens) {
      setCount(null);
      setDecided(null);
      run(() => recount());
    } else if (decided !== null) finish();
  };
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    const holds = isHold ? undefined : ticked;
    const body = { filter, state, holds, units: count?.units, ...fieldsOf(event) };
    run(async () => {
      const { units } = await callApi<{ units: number }>('POST', '/dispositions/bulk', body).catch(async (error) => {
        await recount(holds);
        throw error;
      });
      setDecided(units);
      if (!isOpen.current) finish();
    });
  };
  const { holds = [], stillHeld = 0, scrapped = 0, named = [] } = count ?? {};
  const left = holds.filter(({ id }) => !named.includes(id));
  const done = isHold ? 'bulk.held' : stillHeld > 0 ? 'holds.releasedFromTicked' : 'bulk.released';
  const action = isHold
    ? 'bulk.holdUnits'
    : stillHeld > 0 && named.length > 0
      ? 'holds.releaseTickedFrom'
      : 'bulk.releaseUnits';
  const title = say(isHold ? 'bulk.hold' : 'bulk.release');
  return (
    <Dialog.Root onOpenChange={toggle}>
      <Dialog.Trigger disabled={disabled}>{title}…</Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className="overlay" />
        <Dialog.Content className="dialog">
          <Dialog.Title>{title}</Dialog.Title>
          <Dialog.Description role="status">
            {decided !== null
              ? say(done, { n: decided })
              : count
                ? say('bulk.count', { n: count.units, untouched: count.untouched })
                : busy && say('bulk.counting')}
          </Dialog.Description>
          {decided === null && <HoldList holds={holds} choice={{ ticked, onChange: tick }} />}
          <div aria-live="polite">
            {stillHeld > 0 && <p>{say('holds.unitsStayHeld', { n: stillHeld, reasons: joinReasons(left) })}</p>}
            {scrapped > 0 && <p>{say('holds.unitsStayScrapped', { n: scrapped })}</p>}
          </div>
          {count && count.unknown.length > 0 && (
            <Alert>
              {say('bulk.unknown', { n: count.unknown.length, serials: count.unknown.slice(0, MOST_NAMED).join(', ') })}
            </Alert>
          )}
          <Alert>{problem}</Alert>
          <form onSubmit={submit}>
            {decided === null && (
              <Field label={say('quality.reason')}>
                <textarea name="reason" required maxLength={500} rows={3} defaultValue={reason} />
              </Field>
            )}
            <div className="row">
              {decided === null && (
                <button className="primary" disabled={busy || !count?.units || named !== ticked}>
                  {say(action, { n: count?.units ?? 0 })}
                </button>
              )}
              <Dialog.Close>{say('bulk.close')}</Dialog.Close>
            </div>
          </form>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
