'use client';

import { useRef, type ReactNode } from 'react';
import { useVoice } from '#voice';
import { ROLE_TITLES, ROLES, type Role } from '@/lib/roles/roles';
import { callApi, fieldsOf, useAction } from '../ui/api';
import { Card, Field } from '../ui/layout';
import { Alert } from '../ui/problem';
import { endsScan } from '../ui/scanner';

const HOMES: Record<Role, string> = { operator: '/', qa: '/line', engineer: '/', administrator: '/admin' };

export function SignIn({ oneClick, next, home }: { oneClick: boolean; next: string | null; home: string }): ReactNode {
  const { say, word } = useVoice();
  const { busy, problem, run } = useAction();
  const secret = useRef<HTMLInputElement>(null);
  const enter = (path: string, body: object, place: string): void =>
    run(() => callApi('POST', path, body).then(() => location.assign(next ?? place)));

  return (
    <>
      {oneClick && (
        <Card title={say('access.trySimulatedRig')} about={say('access.theseAccountsSee')}>
          <div className="roles">
            {ROLES.map((role) => (
              <button
                key={role}
                className="primary"
                disabled={busy}
                onClick={() => enter('/sign-in/simulated', { role }, HOMES[role])}
              >
                {word(ROLE_TITLES[role])}
              </button>
            ))}
          </div>
        </Card>
      )}
      <Card title={say('access.sign')} about={say('access.scanYourBadge')}>
        <form
          method="post"
          onSubmit={(event) => {
            enter('/sign-in', fieldsOf(event), home);
            if (secret.current) secret.current.value = '';
          }}
        >
          <Field label={say('access.badgeUserName')}>
            <input
              name="username"
              required
              autoFocus
              autoComplete="off"
              maxLength={64}
              // Whatever key ends the scan of a badge must lead on to the PIN.
              onKeyDown={(event) => {
                if (!endsScan(event) || (event.shiftKey && event.key === 'Tab')) return;
                event.preventDefault();
                secret.current?.focus();
              }}
            />
          </Field>
          <Field label={say('access.pinPassword')}>
            <input ref={secret} name="password" type="password" required autoComplete="off" />
          </Field>
          <button className={oneClick ? undefined : 'primary'} disabled={busy}>
            {say('access.sign')}
          </button>
        </form>
        <Alert>{problem}</Alert>
      </Card>
    </>
  );
}
