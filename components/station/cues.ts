import { leadOf, onSameFixture } from '@/lib/station/socket/together';
import type { SocketView } from '@/lib/station/socket/view';

export type Cue = 'capture' | 'pass' | 'fail';

const posesDone = (view: SocketView, all: SocketView[]): number | undefined =>
  leadOf(onSameFixture(view, all))?.activity?.poses.filter(({ done }) => done).length;

/** The sound for a change of state; the worst news, if there is more than one. A capture sounds once the whole fixture may be turned. */
export function cueBetween(before: SocketView[], after: SocketView[]): Cue | null {
  const cues = after.map((view, i): Cue | null => {
    const { result } = view;
    if (view.refused && view.notice !== before[i]?.notice) return 'fail';
    if (result?.kind === 'run' && !view.activity && before[i]?.activity) {
      if (result.outcome === 'aborted') return null;
      return result.cause || result.withheld ? 'fail' : result.outcome === 'pass' ? 'pass' : 'capture';
    }
    return (posesDone(view, after) ?? 0) > (posesDone(view, before) ?? Infinity) ? 'capture' : null;
  });
  return (['fail', 'pass', 'capture'] as const).find((cue) => cues.includes(cue)) ?? null;
}
