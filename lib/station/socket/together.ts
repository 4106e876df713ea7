import { angleDeg, type Vec3 } from '../../calibration/maths/vector';
import type { Activity, SocketView } from './view';

// Units on one fixture move as one, but each has a run of its own. Nothing here makes one run wait for another.

/** The sockets on the same fixture as this one, itself included. */
export const onSameFixture = <View extends Pick<SocketView, 'socket' | 'together'>>(view: View, all: View[]): View[] =>
  all.filter(({ socket }) => view.together.includes(socket));

/** What the barcode of a socket says. */
export const socketLabel = (name: string): string => `SOCKET-${name}`;

/** Where the simulator's hands put a new unit: into the first free socket, and beside the verdicts while others still run. */
export function spareOf(views: SocketView[]): SocketView | null {
  const free = views.filter(({ activity }) => !activity);
  return (free.length < views.length && free.find(({ result }) => !result)) || (free[0] ?? null);
}

/** How far a run has got. The self-test and a soak come first, because the fixture must not move during them. */
function progressOf({ prompt, poses }: Activity): number {
  if (prompt.kind === 'pose') return poses.findIndex(({ label }) => label === prompt.label);
  if (prompt.kind === 'confirm-lock') return Number.MAX_SAFE_INTEGER - 1;
  return poses.length === 0 ? -1 : Number.MAX_SAFE_INTEGER;
}

/** Whose instruction the operator follows: the unit that is furthest behind. Null if none is running. */
export function leadOf(views: SocketView[]): SocketView | null {
  const running = views.flatMap((view) => (view.activity ? [{ view, progress: progressOf(view.activity) }] : []));
  return running.toSorted((a, b) => a.progress - b.progress)[0]?.view ?? null;
}

/** Whether a neighbour has captured this pose and still lies quietly in it, so that the fixture is not to blame. */
export const vouchedFor = (neighbours: Activity[], label: string, target: Vec3, toleranceDeg: number): boolean =>
  neighbours.some(
    ({ poses, live }) =>
      poses.some((pose) => pose.done && pose.label === label) &&
      live?.kind === 'pose' &&
      live.motion < 2 &&
      angleDeg(live.gravity, target) < toleranceDeg,
  );
