'use client';

import type { FormEvent, ReactNode } from 'react';
import { callApi, fieldsOf, useAction } from '../ui/api';
import { Field } from '../ui/layout';
import { Alert } from '../ui/problem';

export function FirstAdministrator(): ReactNode {
  const { busy, problem, run } = useAction();
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    // The key follows the "#", which a browser sends to no proxy and no log.
    const body = { ...fieldsOf(event), key: location.hash.slice(1) };
    run(() => callApi('POST', '/sign-in/first', body).then(() => location.assign('/admin')));
  };
  return (
    <form method="post" onSubmit={submit}>
      <Field label="Your name, as records will show it">
        <input name="name" required autoFocus maxLength={64} />
      </Field>
      <Field label="User name">
        <input name="username" required maxLength={64} autoComplete="username" />
      </Field>
      <Field label="Password, of 10 characters or more">
        <input name="password" type="password" required minLength={10} autoComplete="new-password" />
      </Field>
      <button className="primary" disabled={busy}>
        Make the administrator
      </button>
      <Alert>{problem}</Alert>
    </form>
  );
}
