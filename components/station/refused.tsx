import type { ReactNode } from 'react';
import { Message, useVoice } from '../ui/language';

/** A scan that started no run is told as loudly as a result. As a `banner`, it leaves room for the runs that go on. */
export function RefusedStage({ english, banner = false }: { english: string; banner?: boolean }): ReactNode {
  const { say } = useVoice();
  return (
    <section className={`stage centred result error${banner ? ' banner' : ''}`}>
      <h1>⊘ {say('REFUSED')}</h1>
      <p role="alert">
        <Message english={english} lead="The station cannot do that. Show this to an engineer:" />
      </p>
    </section>
  );
}
