import type { ReactNode } from 'react';
import type { Text } from '@/lib/language/say';
import type { Activity, HandAction } from '@/lib/station/socket/view';
import { useVoice } from '../ui/language';

interface Props {
  /** The socket for the next scan is free. */
  free: boolean;
  lead: Activity | null;
  act(action: HandAction): void;
}

export function HandsPanel({ free, lead, act }: Props): ReactNode {
  const { say } = useVoice();
  const posing = lead?.prompt.kind === 'pose';
  const buttons: [HandAction, Text, boolean][] = [
    ['play', 'Play all', true],
    ['new-unit', 'Good unit', free],
    ['bad-unit', 'Bad unit', free],
    ['next', 'Next pose', posing],
    ['wrong-pose', 'Wrong pose', posing],
    ['shake', 'Shake', lead !== null],
    ['unplug', 'Unplug', true],
    ['plug-in', 'Plug in', true],
  ];
  return (
    <aside className="hands row" aria-label={say('Simulator')}>
      <h2>{say('Simulator: stands in for your hands')}</h2>
      {buttons.map(([action, name, enabled]) => (
        <button
          key={action}
          className={action === 'play' ? 'primary' : undefined}
          disabled={!enabled}
          onClick={() => act(action)}
        >
          {say(name)}
        </button>
      ))}
    </aside>
  );
}
