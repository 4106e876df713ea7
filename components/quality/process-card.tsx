import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { phrase, rough, sentences } from '@/lib/core/phrase';
import type { Query } from '@/lib/http/request';
import type { Line } from '@/lib/quality/line';
import { CHART_POINTS, MAX_RUNS } from '@/lib/quality/process/process';
import { limitText, measurementTitle } from '@/lib/records/titles';
import { ControlCharts, Histogram } from '../charts/process';
import { Card, Table } from '../ui/layout';
import { Link } from '../ui/link';
import { hrefWith } from '../ui/links';

const CAPABLE = 1.33;
const SCALES = { normal: '', 'root-normal': '√', 'log-normal': 'ln' };

export function ProcessCard({ line: { process, recipes }, selection }: { line: Line; selection: Query }): ReactNode {
  const { say, figure } = useVoice();
  const { measurements, detail } = process;
  if (!detail) return <Card title={say('quality.processControl')} about={say('quality.noRunFilterPassed')} />;
  const index = (value: number | null): ReactNode =>
    value === null ? null : value < CAPABLE ? <strong>{figure(value)}</strong> : figure(value);
  const rows = measurements.map((one) => [
    <Link key="name" href={`${hrefWith('/line', selection, { measurement: one.name })}#charts`}>
      {one.name === detail.name ? <strong>{measurementTitle(one.name, say)}</strong> : measurementTitle(one.name, say)}
    </Link>,
    [
      limitText({ ...one, guard: 0 }, say).replaceAll(' ', '\u00a0'),
      one.limitsChanged ? say('quality.changed') : '',
    ].join(' '),
    figure(one.mean),
    one.sigmaOverall && figure(one.sigmaOverall),
    index(one.cpk),
    one.ppk === null ? null : (
      <>
        {index(one.ppk)}
        <sup style={{ lineHeight: 0 }}>{SCALES[one.distribution ?? 'normal']}</sup>
      </>
    ),
    one.signals || '',
  ]);
  const about = sentences(
    process.from ? phrase('quality.overLatestCompleted', { n: MAX_RUNS }) : phrase('quality.overEveryCompleted'),
    recipes.length > 1 ? phrase('quality.filterRecipeSee') : null,
    phrase('quality.cpkUsesShort', { capable: CAPABLE, chartPoints: CHART_POINTS }),
    measurements.some(({ scaled }) => scaled) ? phrase('quality.indexScaleAbout') : null,
  );
  return (
    <Card title={say('quality.processControlOf', { recipe: recipes[0] })} about={say(about)}>
      <div className="columns lists-first">
        <Table
          label={say('quality.capability')}
          headings={[
            say('quality.measurement'),
            say('quality.limit'),
            `#${say('quality.mean')}`,
            '#σ',
            `#${say('quality.cpk')}`,
            `#${say('quality.ppk')}`,
            `#${say('quality.signals')}`,
          ]}
          rows={rows}
        />
        <div id="charts">
          <h3>
            {measurementTitle(detail.name, say)}, {say('quality.runCount', { n: detail.count })}
          </h3>
          <Histogram
            detail={detail}
            selection={{ ...selection, recipe: recipes[0], from: process.from ?? selection.from }}
          />
          {detail.scaled && detail.ppk !== null && (
            <p>
              {say('quality.indexOnScale', {
                scale: SCALES[detail.distribution ?? 'normal'],
                mean: rough(detail.scaled.mean),
                sigma: rough(detail.scaled.sigmaOverall),
                limit: rough(detail.scaled.high),
                ppk: rough(detail.ppk),
              })}
            </p>
          )}
          {detail.distribution === null ? (
            <p>{say('quality.notMeasured')}</p>
          ) : (
            detail.sigmaWithin === null && <p>{say('quality.controlChartNeeds')}</p>
          )}
          {detail.points.length > 1 && <ControlCharts detail={detail} />}
          <p className="muted">{say('quality.signalClickPoint')}</p>
        </div>
      </div>
    </Card>
  );
}
