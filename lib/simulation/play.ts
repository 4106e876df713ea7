import type { UnitOptions } from '@/hardware/simulator/unit';
import { PlumblineError } from '../core/errors';
import type { SerialRule } from '../recipes/serial';
import type { RunResult } from '../station/socket/view';
import type { Hands } from './hands';
import type { SimulatedStation } from './station';

/** Scans a unit and follows every instruction, through each temperature, to the end of its run. */
export async function playUnit(
  { hands }: { hands: Hands },
  serial: string,
  unit: UnitOptions = {},
): Promise<RunResult> {
  const { socket } = hands;
  const stop = socket.subscribe(({ activity }) => {
    if (activity?.prompt.kind === 'confirm-lock')
      socket.command({ type: 'lock', activity: activity.id, step: activity.step });
  });
  try {
    for (;;) {
      hands.nextUnit = unit;
      hands.playing = true;
      await socket.scan(serial);
      const { result, notice } = await socket.finished();
      if (result?.kind !== 'run') throw new PlumblineError('database', notice ?? 'The run gave no result.');
      if (result.status !== 'parked' || result.cause) return result;
    }
  } finally {
    stop();
  }
}

export async function playSurvey({ sockets: [socket], hands }: SimulatedStation, faces: boolean = true): Promise<void> {
  hands.playing = true;
  // The engineer knows whether the housing is moulded.
  await socket.survey(faces, undefined, hands.bench.surroundings.world.draftDeg);
  const { result } = await socket.finished();
  if (result?.kind === 'survey' && !result.saved)
    throw new PlumblineError('undetermined', `The fixture's survey failed. ${result.message}`);
}

export const serialLike = ({ prefix, minLength }: SerialRule, own: string): string =>
  `${prefix}${own}`.padEnd(minLength, 'X');
