'use client';

import { useRouter } from 'next/navigation';
import { Dialog } from 'radix-ui';
import { useState, type FormEvent, type ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Query } from '@/lib/http/request';
import type { BulkCount } from '@/lib/records/dispositions/bulk';
import { callApi, fieldsOf, useAction } from '../ui/api';
import { Field } from '../ui/layout';
import { Alert } from '../ui/problem';

const MOST_NAMED = 10;

interface Props {
  /** It must have a source. */
  filter: Query;
  state: 'hold' | 'released';
  reason?: string;
  disabled?: boolean;
}

/** Holds or releases every unit of a filter, and shows how many first. */
export function BulkDialog({ filter, state, reason = '', disabled }: Props): ReactNode {
  const { say } = useVoice();
  const router = useRouter();
  const { busy, problem, run } = useAction();
  const [count, setCount] = useState<BulkCount | null>(null);
  const [decided, setDecided] = useState<number | null>(null);
  const isHold = state === 'hold';
  const recount = async (): Promise<void> => setCount(await callApi('POST', '/dispositions/count', { filter, state }));
  const open = (): void => {
    setCount(null);
    setDecided(null);
    run(recount);
  };
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    const body = { filter, state, units: count?.units, ...fieldsOf(event) };
    run(async () => {
      const { units } = await callApi<{ units: number }>('POST', '/dispositions/bulk', body).catch(async (error) => {
        await recount();
        throw error;
      });
      setDecided(units);
    });
  };
  const title = say(isHold ? 'bulk.hold' : 'bulk.release');
  return (
    <Dialog.Root onOpenChange={(isOpen) => (isOpen ? open() : decided !== null && router.refresh())}>
      <Dialog.Trigger disabled={disabled}>{title}…</Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className="overlay" />
        <Dialog.Content className="dialog">
          <Dialog.Title>{title}</Dialog.Title>
          <Dialog.Description role="status">
            {decided !== null
              ? say(isHold ? 'bulk.held' : 'bulk.released', { n: decided })
              : count
                ? say('bulk.count', { n: count.units, untouched: count.untouched })
                : busy && say('bulk.counting')}
          </Dialog.Description>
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
                <button className="primary" disabled={busy || !count?.units}>
                  {say(isHold ? 'bulk.holdUnits' : 'bulk.releaseUnits', { n: count?.units ?? 0 })}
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
