import { useState, type ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Key } from '@/lib/core/phrase';
import { spareOf } from '@/lib/station/socket/together';
import type { HandAction, SocketView } from '@/lib/station/socket/view';

interface Props {
  sockets: SocketView[];
  /** The socket whose recipe and lot the screen shows. */
  shown: SocketView;
  lead: SocketView | null;
  act(at: SocketView, action: HandAction): void;
}

export function HandsPanel({ sockets, shown, lead, act }: Props): ReactNode {
  const { say } = useVoice();
  const [handled, setHandled] = useState(sockets[0].socket);
  const several = sockets.length > 1;
  const at = sockets.find(({ socket }) => socket === handled) ?? sockets[0];
  const free = sockets.find(({ next }) => next) ?? spareOf(sockets);
  const posing = lead?.activity?.prompt.kind === 'pose' ? lead : null;
  const button = (action: HandAction, name: Key, where: SocketView | null): ReactNode => (
    <button
      className={action === 'play' ? 'primary' : undefined}
      disabled={!where}
      onClick={() => where && act(where, action)}
    >
      {say(name)}
    </button>
  );
  return (
    <aside className="hands row" aria-label={say('screen.simulator')}>
      <h2 title={say('screen.simulatorStandsYour')}>{say('screen.simulator')}</h2>
      {button('play', 'screen.playAll', lead ?? shown)}
      {button('new-unit', 'screen.goodUnit', free)}
      {button('bad-unit', 'screen.badUnit', free)}
      {button('next', 'screen.nextPose', posing)}
      {button('wrong-pose', 'screen.wrongPose', posing)}
      {button('shake', 'screen.shake', lead)}
      {several && (
        <select
          aria-label={say('hands.whichSocket')}
          value={at.socket}
          onChange={({ target }) => setHandled(target.value)}
        >
          {sockets.map(({ socket }) => (
            <option key={socket}>{socket}</option>
          ))}
        </select>
      )}
      {button('seat', 'hands.seat', at)}
      {button('pull', 'hands.pull', at)}
      {button('unplug', 'screen.unplug', at)}
      {button('plug-in', 'screen.plug', at)}
    </aside>
  );
}
