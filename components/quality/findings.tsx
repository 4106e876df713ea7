'use client';

import { useState, type ReactNode } from 'react';
import { useVoice } from '#voice';
import { capitalise } from '@/lib/core/voice';
import type { Query } from '@/lib/http/request';
import type { Finding } from '@/lib/quality/findings/finding';
import type { Findings } from '@/lib/quality/findings/findings';
import { Link } from '../ui/link';
import { compareHref, fixtureHref, hrefWith } from '../ui/links';
import { Refusal } from '../ui/problem';
import { useAnswer } from '../ui/use-answer';
import { BulkDialog } from './bulk-dialog';

const LEAST_P = 1e-6;

interface ItemProps extends Omit<Props, 'most'> {
  finding: Finding;
  onDecided: () => void;
}

function FindingItem({ finding, selection, mayDecide, onDecided }: ItemProps): ReactNode {
  const { say, word } = useVoice();
  const { factor, value, until, p, alsoFits, filter, units, held, scrapped, cutOff, messagePhrase } = finding;
  const { only: _only, ...suspect } = filter;
  const others = alsoFits.map((one) => `${word(capitalise(one.factor))} ${one.value}`).join(', ');
  return (
    <li>
      <div>
        <p>{say(messagePhrase)}</p>
        <small className="muted">
          <span className={until ? 'badge' : 'badge error'}>{say(until ? 'finding.ended' : 'finding.goesOn')}</span>{' '}
          {held > 0 && <span className="badge error">{say('finding.unitsHeld', { held, units })}</span>}{' '}
          {scrapped > 0 && <span className="badge fail">{say('finding.unitsScrapped', { scrapped, units })}</span>}{' '}
          {say(p < LEAST_P ? 'finding.overwhelming' : 'finding.chance', { n: Math.round(1 / Math.max(p, LEAST_P)) })}{' '}
          {others && <strong>{say('finding.alsoFits', { others })}</strong>}{' '}
          {cutOff && <strong>{say('finding.beyondSearch')}</strong>}
        </small>
      </div>
      <div className="row">
        <Link href={hrefWith('/runs', filter)}>{say('finding.units', { n: units })}</Link>
        <Link
          href={
            factor === 'fixture' ? fixtureHref(value, filter.source === 'simulated') : compareHref(suspect, selection)
          }
        >
          {say(factor === 'fixture' ? 'record.fixture' : 'compare.compare')}
        </Link>
        {mayDecide && <BulkDialog filter={filter} state="hold" reason={finding.message} onDecided={onDecided} />}
        {mayDecide && <BulkDialog filter={filter} state="released" heldFor={finding.message} onDecided={onDecided} />}
      </div>
    </li>
  );
}

interface Props {
  selection: Query;
  mayDecide: boolean;
  most?: number;
}

/** The search takes longer than the rest of a page, so it comes after it. */
export function FindingsList({ most = Infinity, ...props }: Props): ReactNode {
  const { say } = useVoice();
  const [decisions, setDecisions] = useState(0);
  const { answer, problem, isFresh } = useAnswer<Findings>(hrefWith('/findings', props.selection), decisions);
  if (!isFresh) return <p className="muted">{say('finding.searching')}</p>;
  if (!answer) return <Refusal reason={problem} />;
  const { findings, searched } = answer;
  if (findings.length === 0) return <p>{say('finding.none', { n: searched })}</p>;
  return (
    <>
      <ul className="findings" aria-label={say('finding.findings')}>
        {findings.slice(0, most).map((finding) => (
          <FindingItem
            key={finding.message}
            finding={finding}
            onDecided={() => setDecisions((n) => n + 1)}
            {...props}
          />
        ))}
      </ul>
      <p className="muted">{say('finding.wholeLine')}</p>
      {findings.length > most && (
        <Link href={hrefWith('/findings', props.selection)}>{say('finding.all', { n: findings.length })}</Link>
      )}
    </>
  );
}
