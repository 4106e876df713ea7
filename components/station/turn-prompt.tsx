import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Live } from '@/lib/station/socket/view';
import { Meter } from './meter';

export function TurnPrompt({ live }: { live: Extract<Live, { kind: 'turn' }> | null }): ReactNode {
  const { say } = useVoice();
  return (
    <div className="posing">
      <div className="instruction">
        <h1>{say('screen.turnMagnet')}</h1>
        <p className="muted">{say('screen.eitherWayOne')}</p>
        <p className="hint">{say(live?.tooFast ? 'screen.turnMoreSlowly' : 'screen.keepTurning')}</p>
        <Meter label={say('screen.turn')} share={live?.progress ?? 0} />
      </div>
      <svg
        viewBox="0 0 100 100"
        style={{ maxHeight: '50vh', width: '100%' }}
        role="img"
        aria-label={say('screen.sineAgainstCosine')}
      >
        <path d="M0 0h100v100h-100zM50 0v100M0 50h100" fill="#fff" stroke="#8794a5" strokeWidth={0.4} />
        {live?.trace.map(([cosine, sine], i) => (
          <circle key={i} cx={100 * cosine} cy={100 - 100 * sine} r={1.3} fill="#0b5cad" />
        ))}
      </svg>
    </div>
  );
}
