import { useState, type ReactNode } from 'react';
import { useVoice } from '#voice';
import { fixed } from '@/lib/core/phrase';
import { poseTitle } from '@/lib/records/titles';
import type { Activity } from '@/lib/station/socket/view';
import { Alert } from '../ui/problem';
import { HoldButton } from './hold-button';
import { Meter } from './meter';
import { PosePrompt } from './pose-prompt';
import { TurnPrompt } from './turn-prompt';
import { useKey } from './use-key';

/** A command, before it is addressed to a run and a step. */
export type Order = { type: 'abort' | 'park' | 'lock' } | { type: 'redo'; label: string };

interface Props {
  activity: Activity;
  /** Null on a rig with one socket. */
  socket: string | null;
  /** Other units are on the fixture too. */
  together: boolean;
  order(order: Order): void;
}

/** A run or a survey in progress: one instruction at a time. */
export function ActivityStage(props: Props): ReactNode {
  const { say } = useVoice();
  const { kind, title, recipe, roundPhrase, notePhrase } = props.activity;
  return (
    <section className="stage" aria-label={say('screen.instruction')}>
      <p className="heading">
        {props.socket && `${say('screen.socket', { name: props.socket })} · `}
        <span translate="no">
          <strong>{kind === 'survey' ? say('screen.survey', { name: title }) : title}</strong> · {recipe}
        </span>
        {[roundPhrase, notePhrase].map((text) => text && ` · ${say(text)}`)}
      </p>
      <Instruction {...props} />
      <Progress {...props} />
    </section>
  );
}

function Instruction({ activity, order }: Props): ReactNode {
  const { say } = useVoice();
  const { id, prompt, live } = activity;
  if (prompt.kind === 'pose') return <PosePrompt activity={activity} prompt={prompt} />;
  if (prompt.kind === 'turn') return <TurnPrompt live={live?.kind === 'turn' ? live : null} />;
  if (prompt.kind === 'confirm-lock') {
    return (
      <div className="centred">
        <h1>{say('screen.lockUnit')}</h1>
        <p>{say('screen.passedBlockBeen')}</p>
        <HoldButton key={id} label={say('screen.holdLock')} shortcut="F8" onHeld={() => order({ type: 'lock' })} />
      </div>
    );
  }
  if (prompt.kind === 'soak') {
    const soaking = live?.kind === 'soak' ? live : null;
    return (
      <div className="centred">
        <h1>
          {say(prompt.automatic ? 'screen.chamberGoingC' : 'screen.bringUnitC', {
            t: prompt.setpointC,
          })}
        </h1>
        <p className="hint">{soaking && say('screen.nowC', { t: fixed(soaking.temperatureC, 1) })}</p>
        <Meter label={say('screen.waitingUntilSteady', { t: prompt.toleranceC })} share={soaking?.progress ?? 0} />
      </div>
    );
  }
  return (
    <div className="centred">
      <h1>{say(prompt.textPhrase)}…</h1>
      {prompt.kind === 'waiting' && (
        <Alert>
          {say(prompt.reasonPhrase)} {say('screen.leaveUnitSocket')}
        </Alert>
      )}
    </div>
  );
}

const chip = (label: string): string =>
  label
    .replace(/^check/, 'C')
    .replace(/^free/, '')
    .replace(/^sweep/, 'S')
    .replace('fall', '↓')
    .replace('flat', '▬')
    .replace('side', '▮')
    .replace('front', '▲')
    .replace('right', '▶');

function Progress({ activity: { step, prompt, poses, abortable, round }, together, order }: Props): ReactNode {
  const { say } = useVoice();
  const [askedAt, setAskedAt] = useState<number | null>(null);
  const asking = prompt.kind === 'pose' ? prompt.label : null;
  const last = poses.findLast(({ done }) => done);
  const redo = (label: string): void => order({ type: 'redo', label });
  const redoTitle = (label: string): string => say('screen.redo', { pose: poseTitle(label, say) });
  const redoLast = asking && last ? () => redo(last.label) : null;
  const park = prompt.kind === 'soak' ? () => order({ type: 'park' }) : null;
  // A thermal run, a survey or a full fixture is much work, so it takes two presses to throw it away.
  const abort = (): void => ((round || together) && askedAt !== step ? setAskedAt(step) : order({ type: 'abort' }));
  useKey('F2', redoLast);
  useKey('F4', park);
  useKey('Escape', abortable ? abort : null);

  return (
    <div className="progress">
      {poses.map(({ label, done }) => (
        <button
          key={label}
          className={done ? 'pose done' : 'pose'}
          aria-current={label === asking ? 'step' : undefined}
          aria-label={done ? redoTitle(label) : poseTitle(label, say)}
          title={done ? redoTitle(label) : undefined}
          disabled={!done || !asking}
          onClick={() => redo(label)}
        >
          {chip(label)}
        </button>
      ))}
      <span className="actions">
        {redoLast && (
          <button onClick={redoLast}>
            {say('screen.redoLast')}
            <kbd>F2</kbd>
          </button>
        )}
        {park && (
          <button onClick={park}>
            {say('screen.park')}
            <kbd>F4</kbd>
          </button>
        )}
        <button disabled={!abortable} onClick={abort}>
          {say(askedAt === step ? 'screen.againAbort' : together ? 'screen.abortAll' : 'screen.abort')}
          <kbd>Esc</kbd>
        </button>
      </span>
    </div>
  );
}
