'use client';

import { useCallback, useState, type FormEvent, type ReactNode } from 'react';
import type { HandAction } from '@/lib/station/socket/view';
import { callApi, fieldsOf, useAction } from '../ui/api';
import { Card, Field } from '../ui/layout';
import { Alert } from '../ui/problem';
import { recordingFeed, socketFeed, type Feed } from './feeds';
import { MountingGuide } from './mounting-guide';
import { BusCard, MemoryCard } from './parts';
import { Readings } from './readings';
import { Angles } from './angles';
import { useFeed } from './use-feed';

const HANDS: [HandAction, string][] = [
  ['lay-flat', 'Lay flat'],
  ['front-down', 'Front down'],
  ['tilt', 'Tilt'],
  ['shake', 'Shake'],
  ['throw', 'Throw'],
];

interface Props {
  sockets: { name: string; recipe: string }[];
  hasHands: boolean;
  mayConfigure: boolean;
}

export function Inspection({ sockets, hasHands, mayConfigure }: Props): ReactNode {
  const [running, setRunning] = useState<{ feed: Feed } | null>(null);
  const [socket, setSocket] = useState<Props['sockets'][number] | undefined>();
  const stop = useCallback(() => setRunning(null), []);
  const { parts, memory, source, readout, problems } = useFeed(running?.feed ?? null, stop);
  const hands = useAction();

  const watch = (event: FormEvent<HTMLFormElement>): void => {
    const { name, serial } = fieldsOf(event) as Record<string, string>;
    setSocket(sockets.find((one) => one.name === name));
    setRunning({ feed: socketFeed(name, serial) });
  };
  const play = (event: FormEvent<HTMLFormElement>): void => {
    const { recording, calibration, ...options } = fieldsOf(event) as Record<string, File & string>;
    setSocket(undefined);
    setRunning({ feed: recordingFeed(recording, calibration.name ? calibration : null, options) });
  };
  const act = (action: HandAction) => () =>
    hands.run(() => callApi('POST', `/sockets/${socket?.name}/hands`, { action }));

  return (
    <>
      {running ? (
        <Card>
          <div className="row">
            <button className="primary" onClick={stop}>
              Stop
            </button>
            <span className="muted" style={{ alignSelf: 'center', marginRight: 'auto' }}>
              {socket ? `Socket ${socket.name}, ${socket.recipe}. Nothing is written or recorded.` : 'Playing.'}
            </span>
            {socket &&
              hasHands &&
              HANDS.map(([action, name]) => (
                <button key={action} onClick={act(action)}>
                  {name}
                </button>
              ))}
          </div>
        </Card>
      ) : null}
      <div className="columns" style={running ? { display: 'none' } : undefined}>
        {sockets.length > 0 && (
          <Card title="A socket" about="Scans the bus, decodes the block and shows the sensor, by the socket's recipe.">
            <form className="row" onSubmit={watch}>
              <Field label="Socket">
                <select name="name">
                  {sockets.map(({ name, recipe }) => (
                    <option key={name} value={name}>
                      {name}: {recipe}
                    </option>
                  ))}
                </select>
              </Field>
              <Field label="Serial, if known">
                <input name="serial" maxLength={32} size={14} />
              </Field>
              <button className="primary">Inspect</button>
            </form>
          </Card>
        )}
        <Card title="A recording" about="Plays a stream of samples. Nothing is stored.">
          <form className="row" onSubmit={play}>
            <Field label="Recording">
              <input name="recording" type="file" required />
            </Field>
            <Field label="Calibration, if any" hint="From “plumbline fit --out”, or a JSON export of one run.">
              <input name="calibration" type="file" accept=".json" />
            </Field>
            <Field label="Columns">
              <input name="columns" placeholder="x,y,z" size={8} />
            </Field>
            <Field label="1 g reads">
              <input name="perG" placeholder="estimated" size={8} />
            </Field>
            <Field label="Rate, Hz">
              <input name="rateHz" defaultValue={100} size={5} />
            </Field>
            <button className="primary">Play</button>
          </form>
        </Card>
      </div>
      {[...problems, hands.problem].map((problem, i) => (
        <Alert key={i}>{problem?.replace(/--([a-z-]+)/g, '“$1”')}</Alert>
      ))}
      {source && readout && (
        <>
          <Readings source={source} readout={readout} />
          <Angles readout={readout} />
        </>
      )}
      <div className="columns">
        <div>
          {source && readout && socket && running && 'scaling' in source.nominal && source.channels === 3 && (
            <MountingGuide
              scaling={source.nominal.scaling}
              readout={readout}
              recipe={mayConfigure ? socket.recipe : null}
            />
          )}
          {parts && parts.length > 0 && <BusCard parts={parts} />}
        </div>
        {memory && <MemoryCard memory={memory} />}
      </div>
    </>
  );
}
