'use client';

import { useRouter } from 'next/navigation';
import { useState, type FormEvent, type ReactNode } from 'react';
import { useVoice } from '#voice';
import { callApi, fieldsOf, useAction } from './api';
import { Alert } from './problem';

interface Props {
  method?: string;
  path: string;
  /** Sent along with the fields. */
  fixed?: object;
  /** The name of a group of checkboxes, sent as a list. */
  list?: string;
  /** The name of one checkbox, sent as true or false. */
  flag?: string;
  button: string;
  /** Asked before anything is sent. */
  confirm?: string;
  /** What to say once the change is made, by the name of the field that was filled in. */
  done?: Record<string, string>;
  children?: ReactNode;
}

/** Sends its filled fields to a route, and shows the page afresh. A `secret` in the answer is shown this once. */
export function ApiForm({
  method = 'POST',
  path,
  fixed,
  list,
  flag,
  button,
  confirm,
  done = {},
  children,
}: Props): ReactNode {
  const { say } = useVoice();
  const router = useRouter();
  const { busy, problem, run } = useAction();
  const [secret, setSecret] = useState<string | undefined>();
  const [saved, setSaved] = useState('');
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    const form = event.currentTarget;
    const data = new FormData(form);
    const ticks = { ...(list && { [list]: data.getAll(list) }), ...(flag && { [flag]: data.has(flag) }) };
    const body = { ...fixed, ...fieldsOf(event), ...ticks };
    if (confirm && !window.confirm(confirm)) return;
    setSaved('');
    run(async () => {
      setSecret((await callApi<{ secret?: string }>(method, path, body)).secret);
      setSaved(
        Object.entries(done)
          .flatMap(([name, text]) => (name in body ? text : []))
          .join(' '),
      );
      form.reset();
      router.refresh();
    });
  };
  return (
    <form method="post" onSubmit={submit}>
      <div className="row">
        {children}
        <button className={children ? 'primary' : 'small'} disabled={busy}>
          {button}
        </button>
      </div>
      <Alert>{problem}</Alert>
      {saved && <p role="status">✓ {saved}</p>}
      {secret && (
        <p className="alert" role="status">
          {say('error.copyNowNot')} <code>{secret}</code>
        </p>
      )}
    </form>
  );
}
