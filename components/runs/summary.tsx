import Link from 'next/link';
import type { ReactNode } from 'react';
import type { Fit } from '@/lib/calibration/fitting/fit';
import { usesFixture } from '@/lib/recipes/recipe';
import type { FullRun } from '@/lib/records/run';
import { errorSizeText, figure, memoryTitle } from '@/lib/records/titles';
import { Card, Facts } from '../ui/layout';
import { Time } from '../ui/time';
import { unitHref } from './runs-table';

export function RunFacts({ run, children }: { run: FullRun; children: ReactNode }): ReactNode {
  const seconds = run.finishedAt && (Date.parse(run.finishedAt) - Date.parse(run.startedAt)) / 1000;
  const onFixture = usesFixture(run.recipeDefinition);
  return (
    <Card>
      <Facts
        facts={[
          ['Memory', memoryTitle(run)],
          ['Started', <Time key="time" at={run.startedAt} />, seconds !== null && `took ${figure(Number(seconds))} s`],
          [
            'Recipe',
            <Link key="recipe" href={`/recipes/${run.recipe}`}>
              {run.recipe}
            </Link>,
            `version ${run.recipeVersion}`,
          ],
          onFixture
            ? [
                'Fixture',
                run.fixture && <Link href="/fixtures">{run.fixture}</Link>,
                run.fixtureVersion ? `survey ${run.fixtureVersion}` : 'not surveyed: angles as drawn',
              ]
            : ['Fixture', 'None'],
          ['Station', `${run.station}, socket ${run.socket}`, `Plumbline ${run.softwareVersion}`],
          [
            'Lot',
            run.lot && <Link href={unitHref({ lot: run.lot, simulated: run.simulated })}>{run.lot}</Link>,
            run.operator && `operator ${run.operator}`,
          ],
        ]}
      />
      <div className="row" style={{ marginTop: 8 }}>
        {children}
      </div>
    </Card>
  );
}

export function FitFacts({
  fit: { calibration, uncertainty, residual, redundancy, leaveOneOut, weighted },
}: {
  fit: Omit<Fit, 'suspect'>;
}): ReactNode {
  const { model, thermal, frame, gravityMPerS2 } = calibration;
  return (
    <Facts
      facts={[
        [
          'Model',
          `${model}${weighted ? ', weighted' : ''}`,
          thermal && `${thermal.kind}, ${figure(thermal.minC)} to ${figure(thermal.maxC)} °C`,
        ],
        [
          'Length residual',
          redundancy === 0 ? 'No redundancy' : errorSizeText(residual),
          redundancy === 0 && 'the fit is exact whatever went wrong',
        ],
        [
          'Leave one out',
          leaveOneOut ? `${figure(leaveOneOut.vectorRmsMg ?? leaveOneOut.rmsMg)} mg RMS` : 'Too few poses',
          leaveOneOut &&
            (leaveOneOut.vectorRmsMg === null ? 'in length' : `${figure(leaveOneOut.rmsMg)} mg in length alone`),
        ],
        [
          model === 'offset3' ? 'Offsets alone, 95 %' : 'Predicted worst error, 95 %',
          `${figure(uncertainty.worstVectorMg)} mg`,
          model === 'offset3' ? 'gain and skew are not corrected' : `${figure(uncertainty.worstRadialMg)} mg in length`,
        ],
        ['Frame', frame, `1 g = ${gravityMPerS2.toFixed(5)} m/s²`],
      ]}
    />
  );
}
