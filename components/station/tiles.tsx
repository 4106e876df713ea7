import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { capitalise, type Voice } from '@/lib/language/voice';
import { memoryKey, poseTitle } from '@/lib/records/titles';
import type { Activity, SocketView } from '@/lib/station/socket/view';
import { Link } from '../ui/link';
import { Explanation, headingOf, lookOf } from './result';

const USUAL_COLUMNS = 4;

interface Props {
  sockets: SocketView[];
  places: (number[] | undefined)[];
  /** Where the next scan goes. */
  next: string;
  /** Nothing is running, so the tiles have the screen to themselves. */
  large: boolean;
  choose(socket: string): void;
  abort(view: SocketView): void;
}

function doing({ prompt }: Activity, { say }: Voice): string {
  if (prompt.kind === 'pose') return capitalise(poseTitle(prompt.label, say));
  if (prompt.kind === 'soak') return `${prompt.setpointC} °C`;
  if (prompt.kind === 'turn') return say('screen.turnMagnet');
  return prompt.kind === 'confirm-lock' ? say('screen.lockUnit') : say(prompt.textPhrase);
}

function Detail({ view: { result, noticePhrase } }: { view: SocketView }): ReactNode {
  const { say } = useVoice();
  const message = noticePhrase ?? (result?.kind === 'survey' ? result.messagePhrase : null);
  return (
    <>
      {message && <p>{say(message)}</p>}
      {result?.kind === 'run' && (
        <>
          <Link href={`/runs/${result.runId}`}>{say(memoryKey(result))}</Link>
          <Explanation result={result} mostFailures={1} />
        </>
      )}
    </>
  );
}

/** Every socket at a glance. A tile keeps its row and column whatever is running. */
export function SocketTiles({ sockets, places, next, large, choose, abort }: Props): ReactNode {
  const voice = useVoice();
  const { say } = voice;
  const columns = Math.max(...places.map((place) => place?.[1] ?? Math.min(sockets.length, USUAL_COLUMNS)));
  return (
    <ul
      className={large ? 'tiles large' : 'tiles'}
      style={{ gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))` }}
      aria-label={say('screen.sockets')}
    >
      {sockets.map((view, i) => {
        const { socket: name, activity, result, notice } = view;
        const look = activity ? 'running' : result ? lookOf(result) : notice ? 'error' : 'idle';
        const idle = result ? headingOf(result, say) : notice ? `⚠ ${say('screen.refusedTile')}` : say('screen.empty');
        return (
          <li
            key={name}
            className={`tile ${look}`}
            style={{ gridArea: places[i]?.join(' / ') }}
            aria-label={say('screen.socket', { name })}
          >
            <button className="face" aria-pressed={name === next} onClick={() => choose(name)}>
              <span>
                <b translate="no">{name}</b> {name === next && !activity && <mark>{say('screen.nextScan')}</mark>}
              </span>
              <strong>{activity ? doing(activity, voice) : idle}</strong>
              <span translate="no">{activity?.title ?? (result?.kind === 'run' && result.serial)}</span>
            </button>
            {activity && (
              <progress
                value={activity.poses.filter(({ done }) => done).length}
                max={activity.poses.length || 1}
                aria-hidden
              />
            )}
            {activity?.abortable && (
              <button className="stop" aria-label={say('screen.abortSocket', { name })} onClick={() => abort(view)}>
                ✕
              </button>
            )}
            {large && <Detail view={view} />}
          </li>
        );
      })}
    </ul>
  );
}
