'use client';

import { useEffect, useState, type ReactNode } from 'react';
import type { Text } from '@/lib/language/say';
import { leadOf, onSameFixture } from '@/lib/station/together';
import type { SocketView } from '@/lib/station/view';
import { FillHistory } from '../quality/fill-history';
import { callApi } from '../ui/api';
import { LanguageChoice, Refusal, useVoice } from '../ui/language';
import { ActivityStage, type Order } from './activity';
import { HandsPanel } from './hands';
import { ResultStage } from './result';
import { SetupBar } from './setup-bar';
import { Sounds } from './sounds';
import { SocketTiles } from './tiles';
import { useSockets } from './use-sockets';

const REFUSAL_SHOWN_MS = 6000;

interface Props {
  initial: SocketView[];
  recipes: string[];
  hasHands: boolean;
  /** The rig is simulated, and the records are empty. */
  firstStart: boolean;
}

export function StationScreen({ initial, recipes, hasHands, firstStart }: Props): ReactNode {
  const { sockets, connected } = useSockets(initial);
  // A scan must go where the operator expects, so only a scan or a press moves it: never the end of a run.
  const [{ next, watched }, setPlace] = useState(() => {
    const { socket } = initial.find(({ activity }) => !activity) ?? initial[0];
    return { next: socket, watched: socket };
  });
  const [refusal, setRefusal] = useState<{ message: string } | null>(null);
  useEffect(() => {
    const timer = setTimeout(() => setRefusal(null), REFUSAL_SHOWN_MS);
    return () => clearTimeout(timer);
  }, [refusal]);

  const named = (name: string): SocketView => sockets.find(({ socket }) => socket === name) ?? sockets[0];
  const view = named(next);
  const lead = leadOf(onSameFixture(named(watched), sockets)) ?? leadOf(sockets);
  const crew = lead ? onSameFixture(lead, sockets).filter(({ activity }) => activity) : [];
  const several = sockets.length > 1;

  const send = (to: SocketView, method: string, path: string, body: unknown): Promise<boolean> => {
    setRefusal(null);
    return callApi(method, `/sockets/${to.socket}/${path}`, body).then(Boolean, ({ message }: Error) => {
      setRefusal({ message });
      return false;
    });
  };
  const moveOn = (accepted: boolean): void => {
    if (accepted)
      setPlace({ next: sockets[(sockets.indexOf(view) + 1) % sockets.length].socket, watched: view.socket });
  };
  /** Each unit confirms its own lock. Anything else is for every unit on the fixture that it can apply to. */
  const order = (given: Order, targets: SocketView[]): void => {
    for (const to of given.type === 'lock' && lead ? [lead] : targets) {
      if (!to.activity) continue;
      const { id: activity, step, prompt, abortable } = to.activity;
      if (given.type === 'abort' ? abortable : prompt.kind === lead?.activity?.prompt.kind)
        void send(to, 'POST', 'commands', { ...given, activity, ...(given.type !== 'abort' && { step }) });
    }
  };

  return (
    <>
      <SetupBar
        view={view}
        recipes={recipes}
        several={several}
        ignoreBlank={several || Boolean(view.activity ?? view.result)}
        scan={(serial) => void send(view, 'POST', 'scan', { serial }).then(moveOn)}
        change={(setup) => void send(view, 'PUT', 'setup', setup)}
      >
        <LanguageChoice />
        <Sounds sockets={sockets} />
      </SetupBar>
      {(several || refusal?.message !== view.notice) && <Refusal english={refusal?.message} />}
      {connected && several && (
        <SocketTiles
          sockets={sockets}
          next={view.socket}
          large={!lead}
          choose={(socket) => setPlace({ next: socket, watched: socket })}
          abort={(one) => order({ type: 'abort' }, [one])}
        />
      )}
      {!connected ? (
        <Waiting
          title="No contact with the station"
          text="Leave the unit where it is. This screen comes back by itself."
        />
      ) : lead?.activity ? (
        <ActivityStage
          activity={lead.activity}
          socket={several ? lead.socket : null}
          together={crew.length > 1}
          order={(given) => order(given, crew)}
        />
      ) : several ? null : view.result ? (
        <>
          <Refusal english={view.notice} />
          <ResultStage result={view.result} simulated={view.simulated} />
        </>
      ) : (
        <Waiting
          title="Scan a unit"
          text={
            hasHands
              ? 'No scanner? Press “Play all” below to watch a simulated unit.'
              : 'Put it in the socket, then scan its label or type its serial.'
          }
        >
          <Refusal english={view.notice} />
          {firstStart && <FillHistory />}
        </Waiting>
      )}
      {hasHands && (
        <HandsPanel
          free={view.activity === null}
          lead={lead?.activity ?? null}
          act={(action) => {
            const scans = action === 'new-unit' || action === 'bad-unit';
            const to = scans || action === 'unplug' || action === 'plug-in' ? view : (lead ?? view);
            void send(to, 'POST', 'hands', { action }).then((accepted) => moveOn(accepted && scans));
          }}
        />
      )}
    </>
  );
}

function Waiting({ title, text, children }: { title: Text; text: Text; children?: ReactNode }): ReactNode {
  const { say } = useVoice();
  return (
    <section className="stage centred">
      <h1>{say(title)}</h1>
      <p className="muted">{say(text)}</p>
      {children}
    </section>
  );
}
