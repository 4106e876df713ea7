'use client';

import { useEffect, useRef, useState, type ReactNode } from 'react';
import { sensorScale } from '@/hardware/sensors/catalogue';
import { scaleReading } from '@/lib/calibration/calibration';
import { NEW_DIRECTION_DEG } from '@/lib/calibration/fixtures/coverage';
import { angleDeg, centroid, distance, type Vec3 } from '@/lib/calibration/maths/vector';
import { scalingOf, type Recipe } from '@/lib/recipes/recipe';
import { counted } from '@/lib/records/titles';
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
  const [seen, setSeen] = useState<{ seconds: number; poses: Vec3[] }>({ seconds: 0, poses: [] });
  useEffect(() => () => stop.current?.abort('left'), []);

  const record = async ({ signal }: AbortController): Promise<void> => {
    const { rateHz } = sensorScale(recipe.sensor);
    const samples: Vec3[] = [];
    const poses: Vec3[] = [];
    await callApi('PUT', `/sockets/${socket}/setup`, { recipe: recipe.name });
    try {
      for await (const event of socketFeed(socket)(signal)) {
        if (event.kind === 'problem') throw new Error(event.message);
        if (event.kind === 'source' && hasHands)
          await callApi('POST', `/sockets/${socket}/hands`, { action: 'tumble' });
        if (event.kind !== 'samples') continue;
        if (samples.push(...event.batch.samples) >= MOST_SAMPLES) break;
        // The recipe's stillness limits are what is being looked for, so this goes by a generous one.
        const last = samples.slice(-Math.round(1.2 * rateHz)).map((sample) => scaleReading(scalingOf(recipe), sample));
        const now = centroid(last);
        const isNew = poses.every((pose) => angleDeg(pose, now) >= NEW_DIRECTION_DEG);
        if (isNew && last.length >= rateHz && last.every((g) => distance(g, now) < 0.05)) poses.push(now);
        setSeen({ seconds: samples.length / rateHz, poses: [...poses] });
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
    setSeen({ seconds: 0, poses: [] });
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
            {Math.floor(seen.seconds)} s, {counted(seen.poses.length, 'pose')}.{' '}
            {seen.poses.length >= WANTED_POSES ? 'That is enough.' : `It takes ${WANTED_POSES}.`}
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
