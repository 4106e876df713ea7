import { useState, type ReactNode } from 'react';
import { poseTitle } from '@/lib/records/titles';
import type { Activity } from '@/lib/station/socket/view';
import { useVoice } from '../ui/language';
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
  const { say, retell } = useVoice();
  const { kind, title, recipe, round, note } = props.activity;
  return (
    <section className="stage" aria-label={say('Instruction')}>
      <p className="heading">
        {props.socket && `${say('Socket {name}', { name: props.socket })} · `}
        <span translate="no">
          <strong>{kind === 'survey' ? say('Survey of {name}', { name: title }) : title}</strong> · {recipe}
        </span>
        {[round, note].map((text) => text && ` · ${retell(text)}`)}
      </p>
      <Instruction {...props} />
      <Progress {...props} />
    </section>
  );
}

function Instruction({ activity, order }: Props): ReactNode {
  const { say, retell } = useVoice();
  const { id, prompt, live } = activity;
  if (prompt.kind === 'pose') return <PosePrompt activity={activity} prompt={prompt} />;
  if (prompt.kind === 'turn') return <TurnPrompt live={live?.kind === 'turn' ? live : null} />;
  if (prompt.kind === 'confirm-lock') {
    return (
      <div className="centred">
        <h1>{say('Lock this unit?')}</h1>
        <p>{say('It passed, and its block has been read back. A lock is for ever.')}</p>
        <HoldButton key={id} label={say('Hold to lock')} shortcut="F8" onHeld={() => order({ type: 'lock' })} />
      </div>
    );
  }
  if (prompt.kind === 'soak') {
    const soaking = live?.kind === 'soak' ? live : null;
    return (
      <div className="centred">
        <h1>
          {say(prompt.automatic ? 'The chamber is going to {t} °C' : 'Bring the unit to {t} °C', {
            t: prompt.setpointC,
          })}
        </h1>
        <p className="hint">{soaking && say('Now {t} °C', { t: soaking.temperatureC.toFixed(1) })}</p>
        <Meter
          label={say('Waiting until it is steady within {t} °C', { t: prompt.toleranceC })}
          share={soaking?.progress ?? 0}
        />
      </div>
    );
  }
  return (
    <div className="centred">
      <h1>{retell(prompt.text)}…</h1>
      {prompt.kind === 'waiting' && (
        <Alert>
          {retell(prompt.reason)} {say('Leave the unit in the socket. The run goes on when it is back.')}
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
    .replace('side', '▮');

function Progress({ activity: { step, prompt, poses, abortable, round }, together, order }: Props): ReactNode {
  const { say } = useVoice();
  const [askedAt, setAskedAt] = useState<number | null>(null);
  const asking = prompt.kind === 'pose' ? prompt.label : null;
  const last = poses.findLast(({ done }) => done);
  const redo = (label: string): void => order({ type: 'redo', label });
  const redoTitle = (label: string): string => say('Redo {pose}', { pose: poseTitle(label, say) });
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
            {say('Redo last')}
            <kbd>F2</kbd>
          </button>
        )}
        {park && (
          <button onClick={park}>
            {say('Park')}
            <kbd>F4</kbd>
          </button>
        )}
        <button disabled={!abortable} onClick={abort}>
          {say(askedAt === step ? 'Again to abort' : together ? 'Abort all' : 'Abort')}
          <kbd>Esc</kbd>
        </button>
      </span>
    </div>
  );
}
