import Link from 'next/link';
import type { ReactNode } from 'react';
import { capitalise, MEMORY_TITLES, poseTitle } from '@/lib/records/titles';
import type { Activity, SocketView } from '@/lib/station/socket/view';
import { Message, useVoice, type Voice } from '../ui/language';
import { Explanation, headingOf, lookOf } from './result';

interface Props {
  sockets: SocketView[];
  /** Where the next scan goes. */
  next: string;
  /** Nothing is running, so the tiles have the screen to themselves. */
  large: boolean;
  choose(socket: string): void;
  abort(view: SocketView): void;
}

function doing({ prompt }: Activity, { say, retell }: Voice): string {
  if (prompt.kind === 'pose') return capitalise(poseTitle(prompt.label, say));
  if (prompt.kind === 'soak') return `${prompt.setpointC} °C`;
  if (prompt.kind === 'turn') return say('Turn the magnet');
  return prompt.kind === 'confirm-lock' ? say('Lock this unit?') : retell(prompt.text);
}

function Detail({ view: { result, notice } }: { view: SocketView }): ReactNode {
  const { say } = useVoice();
  const message = notice ?? (result?.kind === 'survey' ? result.message : null);
  return (
    <>
      {message && (
        <p>
          <Message english={message} lead="The station cannot do that. Show this to an engineer:" />
        </p>
      )}
      {result?.kind === 'run' && (
        <>
          <Link href={`/runs/${result.runId}`} prefetch={false}>
            {say(MEMORY_TITLES[result.memory])}
          </Link>
          <Explanation result={result} mostFailures={1} />
        </>
      )}
    </>
  );
}

/** Every socket at a glance. */
export function SocketTiles({ sockets, next, large, choose, abort }: Props): ReactNode {
  const voice = useVoice();
  const { say } = voice;
  return (
    <ul className={large ? 'tiles large' : 'tiles'} aria-label={say('Sockets')}>
      {sockets.map((view) => {
        const { socket: name, activity, result, notice } = view;
        const look = activity ? 'running' : result ? lookOf(result) : notice ? 'error' : 'idle';
        const idle = result ? headingOf(result, say) : notice ? `⚠ ${say('Refused')}` : say('Empty');
        return (
          <li key={name} className={`tile ${look}`} aria-label={say('Socket {name}', { name })}>
            <button className="face" aria-pressed={name === next} onClick={() => choose(name)}>
              <span>
                <b translate="no">{name}</b> {name === next && !activity && <mark>{say('Next scan')}</mark>}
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
              <button className="stop" aria-label={say('Abort socket {name}', { name })} onClick={() => abort(view)}>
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
