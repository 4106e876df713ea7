import Link from 'next/link';
import type { ReactNode } from 'react';
import { causeText } from '@/lib/language/causes';
import type { Say } from '@/lib/language/say';
import { describeMeasurement, MEMORY_TITLES } from '@/lib/records/titles';
import type { Result, RunResult } from '@/lib/station/socket/view';
import { Message, useVoice } from '../ui/language';

const HEADINGS = {
  pass: ['✓', 'PASS'],
  fail: ['✕', 'FAIL'],
  error: ['⚠', 'ERROR'],
  aborted: ['■', 'ABORTED'],
  parked: ['❚❚', 'PARKED'],
} as const;
type Look = keyof typeof HEADINGS;

export function lookOf(result: Result): Look {
  if (result.kind === 'survey') return result.saved ? 'parked' : 'error';
  return result.outcome ?? (result.status === 'parked' && !result.cause ? 'parked' : 'error');
}

export function headingOf(result: Result, say: Say): string {
  if (result.kind === 'survey') return say(result.saved ? 'Surveyed' : 'No survey');
  const [symbol, word] = HEADINGS[lookOf(result)];
  return `${symbol} ${say(word)}`;
}

/** Why a run ended as it did, and what to do. */
export function Explanation({ result, mostFailures }: { result: RunResult; mostFailures: number }): ReactNode {
  const { say, retell } = useVoice();
  const { status, outcome, cause, message, memory, failed, advice } = result;
  const more = failed.length - mostFailures;
  return (
    <>
      {outcome === 'fail'
        ? failed.slice(0, mostFailures).map((one) => <p key={one.name}>{describeMeasurement(one, say)}</p>)
        : message && (
            <p>
              <Message english={message} lead={causeText(cause ?? '')} />
            </p>
          )}
      {outcome === 'fail' && more > 0 && <p>{say('And {n} more.', { n: more })}</p>}
      {lookOf(result) === 'error' && cause !== 'already-locked' && memory !== 'locked' && (
        <p>
          {say(
            status === 'parked' ? 'The temperatures that are done are kept.' : 'The station could not judge this unit.',
          )}
        </p>
      )}
      <p className="advice">{retell(advice)}</p>
    </>
  );
}

export function ResultStage({ result, simulated }: { result: Result; simulated: boolean }): ReactNode {
  const { say } = useVoice();
  return (
    <section className={`stage centred result ${lookOf(result)}`} role="status">
      <h1>{headingOf(result, say)}</h1>
      {result.kind === 'survey' ? (
        <>
          <p>
            <Message english={result.message} lead="The station cannot do that. Show this to an engineer:" />
          </p>
          <Link href="/fixtures">{say('See the fixtures')}</Link>
        </>
      ) : (
        <>
          <p>
            <strong translate="no">{result.serial}</strong> ·{' '}
            {say(
              result.cause === 'already-locked' || result.cause === 'wrong-serial'
                ? 'Left as it was'
                : MEMORY_TITLES[result.memory],
            )}
            {result.golden && ` · ${say('golden check')}`}
            {simulated && ` · ${say('simulated')}`}
          </p>
          <Explanation result={result} mostFailures={3} />
          <Link href={`/runs/${result.runId}`} prefetch={false}>
            {say('Open the record')}
          </Link>
        </>
      )}
    </section>
  );
}
