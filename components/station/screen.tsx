'use client';

import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import { useVoice } from '#voice';
import { phrase, type Phrase } from '@/lib/language/phrase';
import { phraseOf } from '@/lib/language/spoken';
import { inEnglish } from '@/lib/language/voice';
import { leadOf, onSameFixture } from '@/lib/station/socket/together';
import type { Setup, SocketView } from '@/lib/station/socket/view';
import { FillHistory } from '../quality/fill-history';
import { UnprovedWarnings } from '../recipes/unproved-warning';
import { callApi } from '../ui/api';
import type { LanguageNames } from '../ui/language';
import { Refusal } from '../ui/problem';
import { ActivityStage, type Order } from './activity';
import { HandsPanel } from './hands';
import { enterLot, NEW_ENTRY, type LotEntry } from './lot-entry';
import { LotStep } from './lot-step';
import { RefusedStage } from './refused';
import { ResultStage } from './result';
import { ScanBox, type ScanBoxHandle } from './scan-box';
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
  const [typing, setTyping] = useState('');
  const [lotEntry, setLotEntry] = useState<LotEntry | null>(null);
  const [outdated, setOutdated] = useState<string | null>(null);
  const box = useRef<ScanBoxHandle>(null);
  /** Whether the changes of recipe and lot that are on their way were all accepted. */
  const changing = useRef(Promise.resolve(true));

  const named = (name: string): SocketView => sockets.find(({ socket }) => socket === name) ?? sockets[0];
  const view = named(next);
  const lead = leadOf(onSameFixture(named(watched), sockets)) ?? leadOf(sockets);
  const crew = lead ? onSameFixture(lead, sockets).filter(({ activity }) => activity) : [];
  const several = sockets.length > 1;
  const verdict = JSON.stringify(view.result);
  useEffect(() => box.current?.focus(), [view.activity?.id, view.socket]);

  // A run may be started or may end by another hand, and then an earlier refusal is stale.
  const [seenId, setSeenId] = useState(view.activity?.id);
  if (seenId !== view.activity?.id) {
    setSeenId(view.activity?.id);
    setOutdated(null);
    if (!several) setRefusal(null);
  }
  // A refused scan fills the screen until the next, unless other runs need the room.
  const fillsScreen = Boolean(refusal?.ofScan) && !several && !lead && !lotEntry;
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
  /** The last unit's verdict must not be taken for that of a unit which was scanned since. */
  const putVerdictAway = (): void => setOutdated(verdict);
  /** A scan waits for the lot or recipe that was chosen just before it, and is not sent if that was refused. */
  const scan = async (serial: string): Promise<void> => {
    putVerdictAway();
    if (await changing.current) moveOn(await send(view, 'POST', 'scan', { serial }));
    else refuse(phrase('screen.scanAfterRefusedChange', { serial }));
  };
  /** Only what changed is sent, so that what another tab has chosen stays. Gives the reason if it is refused. */
  const changeSetup = (change: Pick<Setup, 'recipe'> | Pick<Setup, 'lot'>): Promise<Phrase | null> => {
    const earlier = changing.current;
    const problem = earlier
      .then(() => callApi('PUT', `/sockets/${view.socket}/setup`, change))
      .then(() => null, phraseOf);
    const accepted = problem.then(async (reason) => {
      if (changing.current === accepted) changing.current = Promise.resolve(true);
      return !reason && (await earlier);
    });
    changing.current = accepted;
    return problem;
  };
  const chooseRecipe = async (recipe: string): Promise<void> => {
    setRefusal(null);
    box.current?.focus();
    const reason = await changeSetup({ recipe });
    if (reason) setRefusal({ reason, ofScan: false });
  };
  const showLotStep = (entry: LotEntry | null): void => {
    putVerdictAway();
    setRefusal(null);
    setLotEntry(entry);
    box.current?.clear();
    box.current?.focus();
  };
  const confirmLot = async (lot: string): Promise<void> => {
    showLotStep({ proposed: lot, problem: null, saving: true });
    const problem = await changeSetup({ lot });
    setLotEntry(problem && { proposed: lot, problem, saving: false });
  };
  // From the press that confirms a lot, a scan is a unit again.
  const asksForLot = lotEntry !== null && !lotEntry.saving;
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
        languages={languages}
        fixed={view.activity !== null || lotEntry !== null}
        chooseRecipe={(recipe) => void chooseRecipe(recipe)}
        changeLot={() => showLotStep(NEW_ENTRY)}
        box={
          <ScanBox
            ref={box}
            label={
              asksForLot
                ? say('screen.newLot')
                : several
                  ? say('screen.serialSocket', { name: view.socket })
                  : say('record.serial')
            }
            ignoreBlank={asksForLot || several || fillsScreen || view.refused || Boolean(view.activity ?? view.result)}
            onTyping={setTyping}
            take={(text) => (asksForLot ? setLotEntry(enterLot(lotEntry, text)) : void scan(text))}
            refuse={(problem) => (asksForLot ? setLotEntry({ ...lotEntry, problem }) : refuse(problem))}
          />
        }
      >
        <Sounds sockets={sockets} />
      </SetupBar>
      <UnprovedWarnings sockets={sockets} />
      {refusal?.ofScan && !fillsScreen && <RefusedStage reason={refusal.reason} banner />}
      {refusal && !refusal.ofScan && (several || inEnglish(refusal.reason) !== view.notice) && (
        <Refusal reason={refusal.reason} />
      )}
      {connected && several && !lotEntry && (
        <SocketTiles
          sockets={sockets}
          places={places}
          next={view.socket}
          large={!lead}
          choose={(socket) => setPlace({ next: socket, watched: socket })}
          abort={(one) => order({ type: 'abort' }, [one])}
        />
      )}
      {lotEntry ? (
        <LotStep
          entry={lotEntry}
          inUse={view.setup.lot}
          typing={typing}
          change={showLotStep}
          confirm={(lot) => void confirmLot(lot)}
        />
      ) : typing && !several && !lead ? (
        <section className="stage centred">
          <p className="entered" translate="no">
            {typing}
          </p>
          <p>{say('screen.enterOrClear')}</p>
        </section>
      ) : refusal && fillsScreen ? (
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
      ) : view.result && verdict !== outdated ? (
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
      {hasHands && !lotEntry && (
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
