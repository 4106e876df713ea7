import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Query } from '@/lib/http/request';
import { fixed, rough } from '@/lib/language/phrase';
import type { Line } from '@/lib/quality/line';
import { Card, Facts } from '../ui/layout';
import { Link } from '../ui/link';
import { hrefWith } from '../ui/links';

/** The line's headline figures. Each opens its runs. */
export function LineFigures({ line, selection }: { line: Line; selection: Query }): ReactNode {
  const { say, figure, language } = useVoice();
  const { runs, units, passedFirst, passedFinally, errors, aborted, open } = line.yield;
  const { medianSeconds, p95Seconds } = line.throughput;
  const link = (text: string | number, changes?: Record<string, string>): ReactNode => (
    <Link href={hrefWith('/runs', selection, changes)}>{text.toLocaleString(language)}</Link>
  );
  const share = (passed: number, changes: Record<string, string>): ReactNode =>
    units === 0 ? null : link(say('quality.n', { n: fixed((100 * passed) / units, 1) }), changes);
  return (
    <Card>
      <Facts
        large
        facts={[
          [
            say('quality.firstPassYield'),
            share(passedFirst, { attempt: 'first' }),
            say('quality.units', { n: passedFirst, units }),
          ],
          [
            say('quality.finalYield'),
            share(passedFinally, { outcome: 'pass' }),
            say('quality.units', { n: passedFinally, units }),
          ],
          [say('quality.errors'), link(errors, { outcome: 'error' }), say('quality.notYield')],
          [say('record.abortedTitle'), link(aborted, { outcome: 'aborted' }), say('quality.notYield')],
          [say('quality.runs'), link(runs), open > 0 && say('quality.notFinished', { open })],
          [
            say('quality.cycleTime'),
            medianSeconds && link(`${figure(medianSeconds)} s`, { outcome: 'pass' }),
            p95Seconds && say('quality.medianWithinS', { p95Seconds: rough(p95Seconds) }),
          ],
        ]}
      />
    </Card>
  );
}
