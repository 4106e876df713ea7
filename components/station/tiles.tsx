import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { phrase } from '@/lib/core/phrase';
import { capitalise, type Voice } from '@/lib/core/voice';
import { poseTitle } from '@/lib/records/titles';
import type { Activity, Result, SocketView } from '@/lib/station/socket/view';
import { Link } from '../ui/link';
import { Explanation, headingOf, lookOf, memoryOf } from './result';

const USUAL_COLUMNS = 4;
const TAKEN_OUT = phrase('load.takenOut');

interface Props {
  sockets: SocketView[];
  places: (number[] | undefined)[];
  /** Nothing is running, so the tiles have the screen to themselves. */
  large: boolean;
  choose(view: SocketView): void;
  abort(view: SocketView): void;
}

function doing({ prompt }: Activity, { say }: Voice): string {
  if (prompt.kind === 'pose') return capitalise(poseTitle(prompt.label, say));
  if (prompt.kind === 'soak') return `${prompt.setpointC} °C`;
  if (prompt.kind === 'turn') return say('screen.turnMagnet');
  return prompt.kind === 'confirm-lock' ? say('screen.lockUnit') : say(prompt.textPhrase);
}

/** A scan that was refused here may have been another unit's, so the verdict stands only if its own is sensed. */
const verdictOf = ({ result, refused, present }: SocketView): Result | null => (refused && !present ? null : result);

function stateOf(view: SocketView, voice: Voice): [look: string, title: string] {
  const { say } = voice;
  const { activity, notice, refused, present } = view;
  const verdict = verdictOf(view);
  if (activity) return ['running', doing(activity, voice)];
  if (verdict) return [present === false ? 'gone' : lookOf(verdict), headingOf(verdict, say)];
  if (refused) return ['error', `⊘ ${say('screen.refusedTile')}`];
  if (notice) return ['error', `⚠ ${say('screen.error')}`];
  if (present) return ['unscanned', `! ${say('load.notScanned')}`];
  return ['idle', say(present === false ? 'screen.empty' : 'load.free')];
}

function Detail({ view }: { view: SocketView }): ReactNode {
  const { say } = useVoice();
  const { noticePhrase, present } = view;
  const result = verdictOf(view);
  const message = noticePhrase ?? (result?.kind === 'survey' ? result.messagePhrase : null);
  return (
    <>
      {message && <p>{say(message)}</p>}
      {result?.kind === 'run' && (
        <>
          <Link href={`/runs/${result.runId}`}>{say(memoryOf(result))}</Link>
          <Explanation
            result={present === false && lookOf(result) === 'pass' ? { ...result, advicePhrase: TAKEN_OUT } : result}
            mostFailures={1}
          />
        </>
      )}
    </>
  );
}

/** Every socket at a glance. A tile keeps its row and column whatever is running. */
export function SocketTiles({ sockets, places, large, choose, abort }: Props): ReactNode {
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
        const { socket: name, activity, next } = view;
        const result = verdictOf(view);
        const [look, title] = stateOf(view, voice);
        return (
          <li
            key={name}
            className={`tile ${look}`}
            style={{ gridArea: places[i]?.join(' / ') }}
            aria-label={say('screen.socket', { name })}
          >
            <button className="face" aria-pressed={next} onClick={() => choose(view)}>
              <b translate="no">{name}</b>
              <strong>{title}</strong>
              <span className="serial" translate="no">
                <bdi>{activity?.title ?? (result?.kind === 'run' && result.serial)}</bdi>
              </span>
              {next && <mark>{say('screen.nextScan')}</mark>}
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
