import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Fit } from '@/lib/calibration/fitting/fit';
import { rough } from '@/lib/core/phrase';
import { usesFixture } from '@/lib/recipes/recipe';
import type { FullRun } from '@/lib/records/run';
import { errorSizeText } from '@/lib/records/titles';
import { Card, Facts, type Fact } from '../ui/layout';
import { Link } from '../ui/link';
import { fixtureHref, unitHref } from '../ui/links';
import { Time } from '../ui/time';

export function RunFacts({ run, children }: { run: FullRun; children: ReactNode }): ReactNode {
  const { say } = useVoice();
  const seconds = run.finishedAt ? (Date.parse(run.finishedAt) - Date.parse(run.startedAt)) / 1000 : null;
  const onFixture = usesFixture(run.recipeDefinition);
  return (
    <Card>
      <Facts
        facts={[
          [
            say('runs.started'),
            <Time key="time" at={run.startedAt} />,
            seconds !== null && say('runs.tookS', { seconds: rough(seconds) }),
          ],
          [
            say('record.recipe'),
            <Link key="recipe" href={`/recipes/${run.recipe}`}>
              {run.recipe}
            </Link>,
            say('runs.version', { recipeVersion: run.recipeVersion }),
          ],
          ...(run.sensorDescription
            ? [
                [
                  say('record.sensor'),
                  run.sensorDescription,
                  say('runs.version', { recipeVersion: run.sensorVersion }),
                ] as Fact,
              ]
            : []),
          ...(run.chipId ? [[say('runs.chipId'), <code key="id">{run.chipId}</code>] as Fact] : []),
          onFixture
            ? [
                say('record.fixture'),
                run.fixture && <Link href={fixtureHref(run.fixture, run.simulated)}>{run.fixture}</Link>,
                run.fixtureVersion
                  ? say('runs.survey', { fixtureVersion: run.fixtureVersion })
                  : say('runs.notSurveyedAngles'),
              ]
            : [say('record.fixture'), say('runs.none')],
          [
            say('record.station'),
            say('runs.socket', { station: run.station, socket: run.socket }),
            say('runs.plumbline', { softwareVersion: run.softwareVersion }),
          ],
          [
            say('record.lot'),
            run.lot && <Link href={unitHref({ lot: run.lot, simulated: run.simulated })}>{run.lot}</Link>,
            run.operator && say('runs.operator', { operator: run.operator }),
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
  withheld,
}: {
  fit: Omit<Fit, 'suspect'>;
  /** Why a recording's worst error is not stated. */
  withheld?: string | null;
}): ReactNode {
  const { say, figure, word } = useVoice();
  const { model, thermal, frame, gravityMPerS2 } = calibration;
  return (
    <Facts
      facts={[
        [
          say('runs.model'),
          weighted ? say('runs.weighted', { model }) : model,
          thermal && say('runs.c', { kind: word(thermal.kind), n: rough(thermal.minC), m: rough(thermal.maxC) }),
        ],
        [
          say('runs.lengthResidual'),
          redundancy === 0 ? say('runs.noRedundancy') : errorSizeText(residual, say),
          redundancy === 0 && say('runs.fitExactWhatever'),
        ],
        [
          say('runs.leaveOneOut'),
          leaveOneOut
            ? say('survey.mgRms', { residualMg: rough(leaveOneOut.vectorRmsMg ?? leaveOneOut.rmsMg) })
            : say('runs.tooFewPoses'),
          leaveOneOut &&
            (leaveOneOut.vectorRmsMg === null
              ? say('runs.length')
              : say('runs.mgLengthAlone', { rmsMg: rough(leaveOneOut.rmsMg) })),
        ],
        [
          model === 'offset3' ? say('runs.offsetsAlone') : say('runs.predictedWorstError'),
          withheld ? 'Withheld' : `${figure(uncertainty.worstVectorMg)} mg`,
          withheld ??
            (model === 'offset3'
              ? say('runs.gainSkewNot')
              : say('runs.mgLength', { worstRadialMg: rough(uncertainty.worstRadialMg) })),
        ],
        [say('runs.frame'), frame, `1 g = ${gravityMPerS2.toFixed(5)} m/s²`],
      ]}
    />
  );
}
