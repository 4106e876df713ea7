'use client';

import { useRef, type ReactNode } from 'react';
import { ROLE_TITLES, ROLES, type Role } from '@/lib/access/roles';
import { callApi, fieldsOf, useAction } from '../ui/api';
import { Refusal, useVoice } from '../ui/language';
import { Card, Field } from '../ui/layout';

const HOMES: Record<Role, string> = { operator: '/', qa: '/line', engineer: '/', administrator: '/admin' };

export function SignIn({ oneClick, next, home }: { oneClick: boolean; next: string | null; home: string }): ReactNode {
  const { say } = useVoice();
  const { busy, problem, run } = useAction();
  const secret = useRef<HTMLInputElement>(null);
  const enter = (path: string, body: object, place: string): void =>
    run(() => callApi('POST', path, body).then(() => location.assign(next ?? place)));

  return (
    <>
      {oneClick && (
        <Card title={say('Try the simulated rig')} about={say('These accounts see and change simulated data only.')}>
          <div className="roles">
            {ROLES.map((role) => (
              <button
                key={role}
                className="primary"
                disabled={busy}
                onClick={() => enter('/sign-in/simulated', { role }, HOMES[role])}
              >
                {say(ROLE_TITLES[role])}
              </button>
            ))}
          </div>
        </Card>
      )}
      <Card title={say('Sign in')} about={say('Scan your badge, then enter your PIN.')}>
        <form
          method="post"
          onSubmit={(event) => {
            enter('/sign-in', fieldsOf(event), home);
            if (secret.current) secret.current.value = '';
          }}
        >
          <Field label={say('Badge or user name')}>
            <input
              name="username"
              required
              autoFocus
              autoComplete="off"
              maxLength={64}
              // A scanner ends with Enter, which must lead on to the PIN.
              onKeyDown={(event) => {
                if (event.key !== 'Enter') return;
                event.preventDefault();
                secret.current?.focus();
              }}
            />
          </Field>
          <Field label={say('PIN or password')}>
            <input ref={secret} name="password" type="password" required autoComplete="off" />
          </Field>
          <button className={oneClick ? undefined : 'primary'} disabled={busy}>
            {say('Sign in')}
          </button>
        </form>
        <Refusal english={problem} />
      </Card>
    </>
  );
}
