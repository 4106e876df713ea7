import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Phrase } from '@/lib/core/phrase';

export function Problem({ reason }: { reason: Phrase }): ReactNode {
  const { say } = useVoice();
  return (
    <main className="page">
      <h1>{say('error.pageCannotShown')}</h1>
      <Refusal reason={reason} />
    </main>
  );
}

export function Refusal({ reason }: { reason: Phrase | null | undefined }): ReactNode {
  const { say } = useVoice();
  return <Alert>{reason && say(reason)}</Alert>;
}

export function Alert({ children }: { children: ReactNode }): ReactNode {
  return children ? (
    <p className="alert" role="alert">
      {children}
    </p>
  ) : null;
}
