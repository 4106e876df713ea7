'use client';

import type { ReactNode } from 'react';
import { callApi, useAction } from '../ui/api';
import { Alert } from '../ui/problem';
import { useVoice } from '../ui/language';

export function FillHistory(): ReactNode {
  const { say } = useVoice();
  const { busy, problem, run } = useAction();
  const fill = (): void =>
    run(async () => {
      await callApi('POST', '/history');
      location.assign(location.pathname === '/' ? '/line?source=simulated' : `${location.pathname}?source=simulated`);
    });
  return (
    <div>
      <button disabled={busy} onClick={fill}>
        {say(busy ? 'Running a simulated shift: about 20 seconds…' : 'Fill in a simulated history, to try QA’s pages')}
      </button>
      <Alert>{problem}</Alert>
    </div>
  );
}
