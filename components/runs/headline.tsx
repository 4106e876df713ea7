import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Fit } from '@/lib/calibration/fitting/fit';
import { worstRawMg } from '@/lib/calibration/fitting/surface';
import type { Voice } from '@/lib/core/voice';
import { leftOutOfRun } from '@/lib/records/left-out';
import { memoryTitle } from '@/lib/records/memory-title';
import { nearestLimit } from '@/lib/records/nearest-limit';
import type { FullRun } from '@/lib/records/run';
import { leftOutTitle, limitText, measurementTitle, withUnit } from '@/lib/records/titles';
import { worstAngleRow } from '@/lib/records/trim-rows';
import { OutcomeBadge, SinceBadges } from '../ui/badges';
import { Card, Facts, type Fact } from '../ui/layout';

function errorFact({ curve, trim, errorLeavesOut }: FullRun, fit: Fit | null, voice: Voice): Fact[] {
  const { say, figure } = voice;
  if (trim) {
    const [title, before, after] = worstAngleRow(trim, voice);
    return [[title, `${before} → ${after}`, say('runs.beforeAndAfter')]];
  }
  if (curve)
    return [[say('runs.predictedWorstError'), `${figure(curve.worstDeg)}°`, leftOutTitle(errorLeavesOut, voice)]];
  if (!fit) return [];
  const { model } = fit.calibration;
  const after = `${figure(fit.uncertainty.worstVectorMg)} mg`;
  if (model === 'offset3') return [[say('runs.offsetsAlone'), after, say('runs.gainSkewNot')]];
  const leftOut = leftOutTitle(leftOutOfRun({ fit, curve: null }), voice);
  if (model === 'planar6') return [[say('runs.predictedWorstError'), after, leftOut]];
  return [
    [
      say('runs.worstError'),
      `${figure(worstRawMg(fit))} → ${after}`,
      <span key="note" className="long">
        {say('runs.afterIsPredicted')} {leftOut}
      </span>,
    ],
  ];
}

/** What a reader wants first: the verdict, where the unit stands, how near it came to a limit, and what calibration did. */
export function RunHeadline({ run, fit }: { run: FullRun; fit: Fit | null }): ReactNode {
  const voice = useVoice();
  const { say, figure } = voice;
  const nearest = nearestLimit(run.measurements);
  const isPlain = !run.disposition && !run.laterOutcome;
  const limitFact = ({ measurement, share }: NonNullable<typeof nearest>): Fact => [
    say(measurement.passed ? 'runs.nearestLimit' : 'runs.limitMissed'),
    Number.isFinite(share) ? say('runs.ofLimit', { n: Math.round(100 * share) }) : null,
    `${measurementTitle(measurement.name, say)}: ${withUnit(figure(measurement.value), measurement.unit)} (${limitText(measurement, say)})`,
  ];
  return (
    <Card>
      <Facts
        large
        facts={[
          [say('runs.verdict'), <OutcomeBadge key="verdict" run={run} />, run.golden && say('screen.goldenCheck')],
          [say('runs.standing'), isPlain ? say('runs.notHeld') : <SinceBadges run={run} />, memoryTitle(run, say)],
          ...(nearest ? [limitFact(nearest)] : []),
          ...errorFact(run, fit, voice),
        ]}
      />
    </Card>
  );
}
