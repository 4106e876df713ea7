import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { fixed, rough } from '@/lib/core/phrase';
import type { Query } from '@/lib/http/request';
import { COUNTED } from '@/lib/quality/counted';
import type { Line } from '@/lib/quality/line';
import type { RunFilter } from '@/lib/records/filter';
import { Card, Facts, type Fact } from '../ui/layout';
import { Link } from '../ui/link';
import { runsHref } from '../ui/links';

/** The line's headline figures. Each opens the runs that it counts. */
export function LineFigures({ line, selection }: { line: Line; selection: Query }): ReactNode {
  const { say, figure, language } = useVoice();
  const { runs, units, passedFirst, passedFinally, errors, aborted, open } = line.yield;
  const { medianSeconds, p95Seconds } = line.throughput;
  const link = (text: string | number, counted: RunFilter): ReactNode => (
    <Link href={runsHref(selection, counted)}>{text.toLocaleString(language)}</Link>
  );
  const share = (name: string, n: number, passed: RunFilter, failed: RunFilter): Fact => [
    name,
    units === 0 ? null : link(say('quality.n', { n: fixed((100 * n) / units, 1) }), passed),
    <>
      {say('quality.units', { n, units })}
      {n < units && <>, {link(say('quality.unitsFailed', { n: units - n }), failed)}</>}
    </>,
  ];
  return (
    <Card>
      <Facts
        large
        facts={[
          share(say('quality.firstPassYield'), passedFirst, COUNTED.passedFirst, COUNTED.failedFirst),
          share(say('quality.finalYield'), passedFinally, COUNTED.passedFinally, COUNTED.failedFinally),
          [say('quality.errors'), link(errors, COUNTED.errors), say('quality.notYield')],
          [say('record.abortedTitle'), link(aborted, COUNTED.aborted), say('quality.notYield')],
          [
            say('quality.runs'),
            link(runs, COUNTED.runs),
            open > 0 && link(say('quality.notFinished', { open }), COUNTED.open),
          ],
          [
            say('quality.cycleTime'),
            medianSeconds && link(`${figure(medianSeconds)} s`, COUNTED.passed),
            p95Seconds && say('quality.medianWithinS', { p95Seconds: rough(p95Seconds) }),
          ],
        ]}
      />
    </Card>
  );
}
