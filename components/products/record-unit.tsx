'use client';

import { useEffect, useRef, useState, type ReactNode } from 'react';
import { sensorScale } from '@/hardware/sensors/catalogue';
import { scaleReading } from '@/lib/calibration/calibration';
import type { Vec3 } from '@/lib/calibration/maths/vector';
import { counted } from '@/lib/core/voice';
import { PoseCounter } from '@/lib/inspection/pose-counter';
import { scalingOf, type Recipe } from '@/lib/recipes/recipe';
import type { SocketView } from '@/lib/station/socket/view';
import { socketFeed } from '../inspection/feeds';
import { callApi, useAction } from '../ui/api';
import { Alert } from '../ui/problem';

const WANTED_POSES = 24;
const MOST_SAMPLES = 500_000;

interface Props {
  recipe: Recipe;
  socket: SocketView;
  hasHands: boolean;
  onRecorded(samples: Blob): void;
}

/** Records a unit in a socket while an engineer turns it. The unit is only read. */
export function RecordUnit({ recipe, socket: { socket }, hasHands, onRecorded }: Props): ReactNode {
  const { busy, problem, run } = useAction();
  const stop = useRef<AbortController | null>(null);
  const [seen, setSeen] = useState({ seconds: 0, poses: 0 });
  useEffect(() => () => stop.current?.abort('left'), []);

  const record = async ({ signal }: AbortController): Promise<void> => {
    const { rateHz } = sensorScale(recipe.sensor);
    const samples: Vec3[] = [];
    const scaling = scalingOf(recipe);
    const counter = new PoseCounter(rateHz);
    await callApi('PUT', `/sockets/${socket}/setup`, { recipe: recipe.name });
    try {
      for await (const event of socketFeed(socket)(signal)) {
        if (event.kind === 'problem') throw new Error(event.message);
        if (event.kind === 'source' && hasHands)
          await callApi('POST', `/sockets/${socket}/hands`, { action: 'tumble' });
        if (event.kind !== 'samples') continue;
        if (samples.push(...event.batch.samples) >= MOST_SAMPLES) break;
        for (const sample of event.batch.samples) counter.add(scaleReading(scaling, sample));
        const now = { seconds: Math.floor(samples.length / rateHz), poses: counter.count };
        // Drawing at every batch would leave a slow computer no time to read the next.
        setSeen((was) => (was.seconds === now.seconds && was.poses === now.poses ? was : now));
      }
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      stop.current?.abort();
    }
    if (signal.reason !== 'left') onRecorded(new Blob([`x,y,z\n${samples.join('\n')}\n`]));
  };
  const begin = (): void => {
    const controller = (stop.current = new AbortController());
    setSeen({ seconds: 0, poses: 0 });
    run(() => record(controller));
  };
  return (
    <>
      {busy ? (
        <>
          <button type="button" className="primary" onClick={() => stop.current?.abort()}>
            Finish
          </button>
          <span role="status" style={{ alignSelf: 'center' }}>
            {seen.seconds} s, {counted(seen.poses, 'pose')}.{' '}
            {seen.poses >= WANTED_POSES ? 'That is enough.' : `It takes ${WANTED_POSES}.`}
          </span>
        </>
      ) : (
        <button type="button" onClick={begin}>
          Record a unit in socket {socket}
        </button>
      )}
      <Alert>{problem}</Alert>
    </>
  );
}
