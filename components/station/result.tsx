import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Key } from '@/lib/core/phrase';
import type { Say } from '@/lib/core/voice';
import { describeMeasurement, memoryKey } from '@/lib/records/titles';
import type { Result, RunResult } from '@/lib/station/socket/view';
import { Link } from '../ui/link';

const HEADINGS = {
  pass: ['✓', 'screen.pass'],
  fail: ['✕', 'screen.fail'],
  error: ['⚠', 'screen.error'],
  aborted: ['■', 'screen.aborted'],
  parked: ['❚❚', 'screen.parked'],
} as const;
type Look = keyof typeof HEADINGS;

/** With these, the station could tell what is wrong, and has said so. */
const KNOWN_CAUSES = ['already-locked', 'conflict'];

export function lookOf(result: Result): Look {
  if (result.kind === 'survey') return result.saved ? 'parked' : 'error';
  if (result.withheld) return 'error';
  return result.outcome ?? (result.status === 'parked' && !result.cause ? 'parked' : 'error');
}

export function headingOf(result: Result, say: Say): string {
  if (result.kind === 'survey') return say(result.saved ? 'screen.surveyed' : 'screen.noSurvey');
  if (result.withheld) return `⚠ ${say('screen.withheld')}`;
  const [symbol, key] = HEADINGS[lookOf(result)];
  return `${symbol} ${say(key)}`;
}

/** What the unit holds. A run that was turned away by what the unit already held has not found it blank. */
export const memoryOf = (result: RunResult): Key =>
  result.cause === 'already-locked' || result.cause === 'wrong-serial' ? 'screen.leftAsItWas' : memoryKey(result);

/** Why a run ended as it did, and what to do. */
export function Explanation({ result, mostFailures }: { result: RunResult; mostFailures: number }): ReactNode {
  const { say } = useVoice();
  const { status, outcome, cause, messagePhrase, withheldPhrase, memory, failed, advicePhrase } = result;
  const more = failed.length - mostFailures;
  return (
    <>
      {outcome === 'fail'
        ? failed.slice(0, mostFailures).map((one) => <p key={one.name}>{say(describeMeasurement(one))}</p>)
        : messagePhrase && <p>{say(messagePhrase)}</p>}
      {outcome === 'fail' && more > 0 && <p>{say('screen.more', { n: more })}</p>}
      {withheldPhrase && <p>{say(withheldPhrase)}</p>}
      {lookOf(result) === 'error' && cause && !KNOWN_CAUSES.includes(cause) && memory !== 'locked' && (
        <p>{say(status === 'parked' ? 'screen.temperaturesDoneKept' : 'screen.stationCouldNot')}</p>
      )}
      <p className="advice">{say(advicePhrase)}</p>
    </>
  );
}

export function ResultStage({ result }: { result: Result }): ReactNode {
  const { say } = useVoice();
  return (
    <section className={`stage centred result ${lookOf(result)}`} role="status">
      <h1>{headingOf(result, say)}</h1>
      {result.kind === 'survey' ? (
        <>
          <p>{say(result.messagePhrase)}</p>
          <Link href="/fixtures">{say('screen.seeFixtures')}</Link>
        </>
      ) : (
        <>
          <p>
            <strong translate="no">{result.serial}</strong> · {say(memoryOf(result))}
            {result.golden && ` · ${say('screen.goldenCheck')}`}
          </p>
          <Explanation result={result} mostFailures={3} />
          <Link href={`/runs/${result.runId}`}>{say('screen.openRecord')}</Link>
        </>
      )}
    </section>
  );
}
