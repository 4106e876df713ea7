import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { rough } from '@/lib/core/phrase';
import { GAUGE_PERCENT } from '@/lib/quality/gauge';
import type { Study } from '@/lib/quality/golden-study';
import { measurementTitle } from '@/lib/records/titles';
import { GaugeCharts } from '../charts/gauge';
import { Table } from '../ui/layout';

const percent = (part: number, whole: number | null): string | null =>
  whole ? ((100 * part) / whole).toFixed(1) : null;

const VERDICTS = {
  none: ['', 'quality.gaugeTooSmall'],
  acceptable: ['pass', 'quality.gaugeAcceptable'],
  marginal: ['error', 'quality.gaugeMarginal'],
  unacceptable: ['fail', 'quality.gaugeUnacceptable'],
} as const;

export function StudyTables({ study }: { study: Study }): ReactNode {
  const { say, figure, word } = useVoice();
  const { recipe, units, appraisers, repeats, leastRepeats, measurements } = study;
  const isSmall = repeats < leastRepeats;
  const [look, verdict] = VERDICTS[isSmall ? 'none' : study.verdict];
  const worst = measurements.toSorted((a, b) => b.percent - a.percent).at(0);
  const rows = measurements.map((one) => [
    `${measurementTitle(one.name, say)}, ${one.unit}`,
    ...[one.repeatability, one.reproducibility, one.gauge, one.parts].map(figure),
    percent(one.gauge, one.total),
    percent(6 * one.gauge, one.tolerance),
    one.distinctCategories,
  ]);
  const anova = measurements.flatMap(({ name, anova: terms, pooled }) =>
    terms.map(({ source, freedom, squares, p }, i) => [
      i === 0 ? measurementTitle(name, say) : '',
      source === 'Interaction' && pooled ? say('quality.interactionPooled') : word(source),
      freedom,
      squares.toPrecision(4),
      p?.toFixed(3),
    ]),
  );
  return (
    <>
      {worst && (
        <p>
          <span className={`badge ${look}`}>{say(verdict)}</span>{' '}
          {say('quality.gaugeWorst', { name: measurementTitle(worst.name, say), n: rough(worst.percent) })}{' '}
          {isSmall && say('quality.gaugeNeedsRepeats', { n: leastRepeats })}
        </p>
      )}
      <p>
        {say('quality.unitsCheckedTimes', { recipe, units: units.length, repeats, appraisers: appraisers.join(', ') })}
      </p>
      {worst && <GaugeCharts study={study} bounds={GAUGE_PERCENT} />}
      <Table
        label={say('quality.gaugeStudy')}
        headings={[
          say('quality.measurement'),
          `#${say('quality.repeatability')}`,
          `#${say('quality.reproducibility')}`,
          `#${say('quality.gauge')}`,
          `#${say('quality.unitsSigma')}`,
          `#${say('quality.study')}`,
          `#${say('quality.tolerance')}`,
          `#${say('quality.categories')}`,
        ]}
        rows={rows}
      />
      <details style={{ marginTop: 10 }}>
        <summary>{say('quality.anovaTables')}</summary>
        <Table
          label="ANOVA"
          headings={[
            say('quality.measurement'),
            say('record.source'),
            `#${say('quality.degreesFreedom')}`,
            `#${say('quality.sumSquares')}`,
            '#p',
          ]}
          rows={anova}
        />
      </details>
    </>
  );
}
