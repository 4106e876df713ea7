import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Phrase } from '@/lib/core/phrase';

/** A scan that started no run is told as loudly as a result. As a `banner`, it leaves room for the runs that go on. */
export function RefusedStage({ reason, banner = false }: { reason: Phrase; banner?: boolean }): ReactNode {
  const { say } = useVoice();
  return (
    <section className={`stage centred result error${banner ? ' banner' : ''}`}>
      <h1>⊘ {say('screen.refused')}</h1>
      <p role="alert">{say(reason)}</p>
    </section>
  );
}
