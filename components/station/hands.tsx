import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Key } from '@/lib/language/phrase';
import type { Activity, HandAction } from '@/lib/station/socket/view';

interface Props {
  /** The socket for the next scan is free. */
  free: boolean;
  lead: Activity | null;
  act(action: HandAction): void;
}

export function HandsPanel({ free, lead, act }: Props): ReactNode {
  const { say } = useVoice();
  const posing = lead?.prompt.kind === 'pose';
  const buttons: [HandAction, Key, boolean][] = [
    ['play', 'screen.playAll', true],
    ['new-unit', 'screen.goodUnit', free],
    ['bad-unit', 'screen.badUnit', free],
    ['next', 'screen.nextPose', posing],
    ['wrong-pose', 'screen.wrongPose', posing],
    ['shake', 'screen.shake', lead !== null],
    ['unplug', 'screen.unplug', true],
    ['plug-in', 'screen.plug', true],
  ];
  return (
    <aside className="hands row" aria-label={say('screen.simulator')}>
      <h2>{say('screen.simulatorStandsYour')}</h2>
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
