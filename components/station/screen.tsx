'use client';

import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import { useVoice } from '#voice';
import { phrase, type Phrase } from '@/lib/core/phrase';
import { phraseOf } from '@/lib/core/spoken';
import { inEnglish } from '@/lib/core/voice';
import { leadOf, onSameFixture, socketLabel } from '@/lib/station/socket/together';
import type { SocketView } from '@/lib/station/socket/view';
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
import { useScans } from './use-scans';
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
  const scans = useScans();
  /** The socket that was last scanned or pressed. */
  const [watched, watch] = useState(initial[0].socket);
  const [refusal, setRefusal] = useState<{ reason: Phrase; ofScan: boolean } | null>(
    missed ? { reason: phrase('screen.screenNotReady'), ofScan: true } : null,
  );
  const [typing, setTyping] = useState('');
  const [lotEntry, setLotEntry] = useState<LotEntry | null>(null);
  const [outdated, setOutdated] = useState<string | null>(null);
  const box = useRef<ScanBoxHandle>(null);

  const latest = sockets.find(({ socket }) => socket === watched) ?? sockets[0];
  const view = sockets.find(({ next }) => next) ?? latest;
  const lead = leadOf(onSameFixture(latest, sockets)) ?? leadOf(sockets);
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

  const send = (to: SocketView, path: string, body: unknown): void => {
    setRefusal(null);
    callApi('POST', `/sockets/${to.socket}/${path}`, body).catch((error: unknown) =>
      setRefusal({ reason: phraseOf(error), ofScan: false }),
    );
  };
  const refuse = (reason: Phrase): void => setRefusal({ reason, ofScan: true });
  /** The last unit's verdict must not be taken for that of a unit which was scanned since. */
  const putVerdictAway = (): void => setOutdated(verdict);
  const scan = (text: string): void => {
    putVerdictAway();
    setRefusal(null);
    scans.scan(text).then(
      ({ socket }) => watch(socket),
      (error: unknown) => refuse(phraseOf(error)),
    );
  };
  const chooseRecipe = async (recipe: string): Promise<void> => {
    setRefusal(null);
    box.current?.focus();
    const reason = await scans.changeSetup(view.socket, { recipe });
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
    const problem = await scans.changeSetup(view.socket, { lot });
    setLotEntry(problem && { proposed: lot, problem, saving: false });
  };
  // From the press that confirms a lot, a scan is a unit again.
  const asksForLot = lotEntry !== null && !lotEntry.saving;
  const takeScan = useEffectEvent(() => {
    const stray = takeStrayScan();
    if (stray?.atStation && !several) scan(stray.serial);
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
        send(to, 'commands', { ...given, activity, ...(given.type !== 'abort' && { step }) });
    }
  };

  return (
    <>
      <SetupBar
        view={view}
        recipes={recipes}
        languages={languages}
        // Where another socket is free, F9 must open the step, or the lot's barcode would be taken for a unit.
        fixed={{ recipe: Boolean(view.activity ?? lotEntry), lot: Boolean(lotEntry ?? (!several && view.activity)) }}
        chooseRecipe={(recipe) => void chooseRecipe(recipe)}
        changeLot={() => showLotStep(NEW_ENTRY)}
        box={
          <ScanBox
            ref={box}
            label={
              asksForLot
                ? say('screen.newLot')
                : several && view.next
                  ? say('screen.serialSocket', { name: view.socket })
                  : say('record.serial')
            }
            ignoreBlank={asksForLot || several || fillsScreen || view.refused || Boolean(view.activity ?? view.result)}
            onTyping={setTyping}
            take={(text) => (asksForLot ? setLotEntry(enterLot(lotEntry, text)) : scan(text))}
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
          large={!lead}
          choose={({ socket, activity }) => (activity ? watch(socket) : scan(socketLabel(socket)))}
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
      ) : several ? (
        <p className="how-to-load">
          {say(sockets.some(({ present }) => present !== null) ? 'load.seatThenScan' : 'load.chooseThenScan')}
        </p>
      ) : view.refused && view.noticePhrase ? (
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
        <HandsPanel sockets={sockets} shown={view} lead={lead} act={(at, action) => send(at, 'hands', { action })} />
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
