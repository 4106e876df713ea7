import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Calibration } from '@/lib/calibration/calibration';
import { COEFFICIENT_NAMES, setSize } from '@/lib/calibration/models';
import { curveTermNames, type Curve } from '@/lib/calibration/other-sensors/curve';
import { setCount } from '@/lib/calibration/thermal';
import { fixed } from '@/lib/core/phrase';
import { capitalise } from '@/lib/core/voice';
import type { Measurement } from '@/lib/records/run';
import type { Step } from '@/lib/records/steps/step';
import { stepPhrases } from '@/lib/records/steps/wording';
import { limitText, measurementTitle, setTitle, withUnit } from '@/lib/records/titles';
import { OutcomeBadge } from '../ui/badges';
import { Recorded, Table } from '../ui/layout';
import { Time } from '../ui/time';
import { Said } from './said';

export function MeasurementsTable({ measurements }: { measurements: Measurement[] }): ReactNode {
  const { say, figure } = useVoice();
  return (
    <Table
      label={say('runs.measurements')}
      headings={[
        say('quality.measurement'),
        `#${say('term.valueHeading')}`,
        '#± 1σ',
        say('quality.limit'),
        say('runs.result'),
      ]}
      rows={measurements.map((one) => [
        measurementTitle(one.name, say),
        withUnit(figure(one.value), one.unit),
        one.uncertainty === null ? null : figure(one.uncertainty),
        limitText(one, say),
        <OutcomeBadge key="result" run={{ status: 'finished', outcome: one.passed ? 'pass' : 'fail' }} />,
      ])}
    />
  );
}

export function CoefficientsTable({
  fit: { calibration, uncertainty },
  label,
}: {
  label?: string;
  fit: { calibration: Calibration; uncertainty: { coefficients: number[] } };
}): ReactNode {
  const { say } = useVoice();
  const { model, thermal, coefficients } = calibration;
  const size = setSize(model);
  const sets = Array.from({ length: setCount(thermal) }, (_, set) => set);
  const cells = (set: number, i: number): string[] => {
    const value = coefficients[set * size + i];
    const sigma = uncertainty.coefficients[set * size + i];
    const isSlope = set > 0 && thermal?.kind !== 'piecewise';
    if (sigma === 0) return [value.toFixed(6), say('runs.notFitted')];
    return isSlope ? [value.toExponential(3), sigma.toExponential(1)] : [value.toFixed(6), sigma.toFixed(6)];
  };
  return (
    <Table
      label={label ?? say('runs.coefficients')}
      headings={[say('runs.term'), ...sets.flatMap((set) => [`#${setTitle(thermal, set, say)}`, '#± 1σ'])]}
      rows={COEFFICIENT_NAMES.slice(0, size).map((name, i) => [name, ...sets.flatMap((set) => cells(set, i))])}
    />
  );
}

export function CurveTable({ curve }: { curve: Curve }): ReactNode {
  const { say } = useVoice();
  const { coefficients, uncertainties } = curve;
  return (
    <Table
      label={say('runs.coefficients')}
      headings={[say('runs.term'), `#${say('term.valueHeading')}`, '#± 1σ']}
      rows={curveTermNames(curve).map((name, i) => [
        <Recorded key="term" text={name} />,
        coefficients[i].toPrecision(7),
        uncertainties[i].toPrecision(2),
      ])}
    />
  );
}

export function StepsTable({ steps }: { steps: Step[] }): ReactNode {
  const { say } = useVoice();
  return (
    <Table
      label={say('runs.steps')}
      headings={[say('runs.started'), say('runs.step'), `#${say('runs.time')}`, say('runs.detail')]}
      rows={steps
        .toSorted((a, b) => a.startedAt.localeCompare(b.startedAt))
        .map((step) => ({ ...step, said: stepPhrases(step) }))
        .map(({ startedAt, name, durationMs, ok, detail, said }) => [
          <Time key="time" at={startedAt} />,
          <Said key="name" phrase={said.title && { ...said.title, capital: true }} english={capitalise(name)} />,
          `${say('term.sequence', { parts: fixed(durationMs / 1000, 3) })} s`,
          <>
            {!ok && '⚠ '}
            <Said phrase={said.detail} english={detail} />
          </>,
        ])}
    />
  );
}

export function BlockDump({ hex }: { hex: string }): ReactNode {
  const { say } = useVoice();
  const lines = (hex.match(/.{1,32}/g) ?? []).map(
    (line, i) => `${(16 * i).toString(16).padStart(2, '0')}:  ${line.replace(/../g, '$& ')}`,
  );
  return (
    <>
      <h3>{say('runs.blockBytes', { n: hex.length / 2 })}</h3>
      <pre>{lines.join('\n')}</pre>
    </>
  );
}
