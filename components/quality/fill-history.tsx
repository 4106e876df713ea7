'use client';

import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { callApi, useAction } from '../ui/api';
import { Alert } from '../ui/problem';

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
        {say(busy ? 'quality.runningSimulatedShift' : 'quality.fillSimulatedHistory')}
      </button>
      <Alert>{problem}</Alert>
    </div>
  );
}
