import type { ReactNode } from 'react';
import type { Live } from '@/lib/station/socket/view';
import { useVoice } from '../ui/language';
import { Meter } from './meter';

export function TurnPrompt({ live }: { live: Extract<Live, { kind: 'turn' }> | null }): ReactNode {
  const { say } = useVoice();
  return (
    <div className="posing">
      <div className="instruction">
        <h1>{say('Turn the magnet')}</h1>
        <p className="muted">{say('Either way, one turn in two seconds. It takes about a dozen.')}</p>
        <p className="hint">{say(live?.tooFast ? 'Turn more slowly' : 'Keep turning')}</p>
        <Meter label={say('This turn')} share={live?.progress ?? 0} />
      </div>
      <svg
        viewBox="0 0 100 100"
        style={{ maxHeight: '50vh', width: '100%' }}
        role="img"
        aria-label={say('Sine against cosine')}
      >
        <path d="M0 0h100v100h-100zM50 0v100M0 50h100" fill="#fff" stroke="#8794a5" strokeWidth={0.4} />
        {live?.trace.map(([cosine, sine], i) => (
          <circle key={i} cx={100 * cosine} cy={100 - 100 * sine} r={1.3} fill="#0b5cad" />
        ))}
      </svg>
    </div>
  );
}
