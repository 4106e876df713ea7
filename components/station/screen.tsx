'use client';

import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import { useVoice } from '#voice';
import { phrase, type Phrase } from '@/lib/language/phrase';
import { phraseOf } from '@/lib/language/spoken';
import { inEnglish } from '@/lib/language/voice';
import { leadOf, onSameFixture } from '@/lib/station/socket/together';
import type { Setup, SocketView } from '@/lib/station/socket/view';
import { FillHistory } from '../quality/fill-history';
import { callApi } from '../ui/api';
import { LanguageChoice, type LanguageNames } from '../ui/language';
import { Refusal } from '../ui/problem';
import { ActivityStage, type Order } from './activity';
import { HandsPanel } from './hands';
import { RefusedStage } from './refused';
import { ResultStage } from './result';
import { SetupBar } from './setup-bar';
import { ShiftStrip } from './shift-strip';
import { Sounds } from './sounds';
import { takeStrayScan } from './stray-scans';
import { SocketTiles } from './tiles';
import { useSockets } from './use-sockets';

const REFUSAL_SHOWN_MS = 6000;

interface Props {
  initial: SocketView[];
  recipes: string[];
  /** Each socket's row and column, where the rig gives them. */
  places: (number[] | undefined)[];
  languages: LanguageNames;
  hasHands: boolean;
  /** The rig is simulated, and the records are empty. */
  firstStart: boolean;
  /** A scan came before the page could hear it. */
  missed: boolean;
}

export function StationScreen({ initial, recipes, places, languages, hasHands, firstStart, missed }: Props): ReactNode {
  const { say } = useVoice();
  const { sockets, connected } = useSockets(initial);
  // A scan must go where the operator expects, so only a scan or a press moves it: never the end of a run.
  const [{ next, watched }, setPlace] = useState(() => {
    const { socket } = initial.find(({ activity }) => !activity) ?? initial[0];
    return { next: socket, watched: socket };
  });
  const [refusal, setRefusal] = useState<{ reason: Phrase; ofScan: boolean } | null>(
    missed ? { reason: phrase('screen.screenNotReady'), ofScan: true } : null,
  );
  const sent = useRef<Promise<unknown>>(Promise.resolve());

  const named = (name: string): SocketView => sockets.find(({ socket }) => socket === name) ?? sockets[0];
  const view = named(next);
  const lead = leadOf(onSameFixture(named(watched), sockets)) ?? leadOf(sockets);
  const crew = lead ? onSameFixture(lead, sockets).filter(({ activity }) => activity) : [];
  const several = sockets.length > 1;

  // A run may be started or may end by another hand, and then an earlier refusal is stale.
  const [seenId, setSeenId] = useState(view.activity?.id);
  if (seenId !== view.activity?.id) {
    setSeenId(view.activity?.id);
    if (!several) setRefusal(null);
  }
  // A refused scan fills the screen until the next, unless other runs need the room.
  const fillsScreen = Boolean(refusal?.ofScan) && !several && !lead;
  useEffect(() => {
    if (fillsScreen) return;
    const timer = setTimeout(() => setRefusal(null), REFUSAL_SHOWN_MS);
    return () => clearTimeout(timer);
  }, [refusal, fillsScreen]);

  const send = (to: SocketView, method: string, path: string, body: unknown): Promise<boolean> => {
    setRefusal(null);
    return callApi(method, `/sockets/${to.socket}/${path}`, body).then(Boolean, (error: unknown) => {
      setRefusal({ reason: phraseOf(error), ofScan: path === 'scan' });
      return false;
    });
  };
  const refuse = (reason: Phrase): void => setRefusal({ reason, ofScan: true });
  const moveOn = (accepted: boolean): void => {
    if (accepted)
      setPlace({ next: sockets[(sockets.indexOf(view) + 1) % sockets.length].socket, watched: view.socket });
  };
  /** A scan waits for the lot or recipe that was chosen just before it, and is not sent if that was refused. */
  const scan = async (serial: string): Promise<void> => {
    const setUp = await sent.current;
    if (setUp === false) setRefusal((last) => last && { ...last, ofScan: true });
    else moveOn(await send(view, 'POST', 'scan', { serial }));
  };
  const change = (setup: Pick<Setup, 'recipe' | 'lot'>): void => {
    sent.current = send(view, 'PUT', 'setup', setup).finally(() => (sent.current = Promise.resolve()));
  };
  const takeScan = useEffectEvent(() => {
    const stray = takeStrayScan();
    if (stray?.atStation && !several) void scan(stray.serial);
    else if (stray) refuse(phrase('screen.scannedWhileAnother', { serial: stray.serial }));
  });
  useEffect(() => {
    if (location.search) history.replaceState(null, '', '/');
    queueMicrotask(takeScan);
  }, []);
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
        ignoreBlank={several || fillsScreen || view.refused || Boolean(view.activity ?? view.result)}
        scan={(serial) => void scan(serial)}
        refuse={refuse}
        change={change}
      >
        <LanguageChoice names={languages} />
        <Sounds sockets={sockets} />
      </SetupBar>
      {refusal?.ofScan && !fillsScreen && <RefusedStage reason={refusal.reason} banner />}
      {refusal && !refusal.ofScan && (several || inEnglish(refusal.reason) !== view.notice) && (
        <Refusal reason={refusal.reason} />
      )}
      {connected && several && (
        <SocketTiles
          sockets={sockets}
          places={places}
          next={view.socket}
          large={!lead}
          choose={(socket) => setPlace({ next: socket, watched: socket })}
          abort={(one) => order({ type: 'abort' }, [one])}
        />
      )}
      {refusal && fillsScreen ? (
        <RefusedStage reason={refusal.reason} />
      ) : !connected ? (
        <Waiting title={say('screen.noContactStation')} text={say('screen.leaveUnitWhere')} />
      ) : lead?.activity ? (
        <ActivityStage
          activity={lead.activity}
          socket={several ? lead.socket : null}
          together={crew.length > 1}
          order={(given) => order(given, crew)}
        />
      ) : several ? null : view.refused && view.noticePhrase ? (
        <RefusedStage reason={view.noticePhrase} />
      ) : view.result ? (
        <>
          <Refusal reason={view.noticePhrase} />
          <ResultStage result={view.result} />
        </>
      ) : (
        <Waiting title={say('screen.scanUnit')} text={say(hasHands ? 'screen.noScannerPress' : 'screen.putSocketThen')}>
          <Refusal reason={view.noticePhrase} />
          {firstStart && <FillHistory />}
        </Waiting>
      )}
      <ShiftStrip sockets={sockets} />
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

function Waiting({ title, text, children }: { title: string; text: string; children?: ReactNode }): ReactNode {
  return (
    <section className="stage centred">
      <h1>{title}</h1>
      <p className="muted">{text}</p>
      {children}
    </section>
  );
}
