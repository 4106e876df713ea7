import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Calibration } from '@/lib/calibration/calibration';
import { COEFFICIENT_NAMES, setSize } from '@/lib/calibration/models';
import { curveTermNames, type Curve } from '@/lib/calibration/other-sensors/curve';
import { setCount } from '@/lib/calibration/thermal';
import { localTime } from '@/lib/clock';
import { capitalise, inEnglish } from '@/lib/language/voice';
import type { Measurement, Step } from '@/lib/records/run';
import { limitText, measurementTitle, poseTitle, setTitle, withUnit } from '@/lib/records/titles';
import { OutcomeBadge } from '../ui/badges';
import { Recorded, Table } from '../ui/layout';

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

export function StepsTable({ steps, poses }: { steps: Step[]; poses: string[] }): ReactNode {
  const { say, word } = useVoice();
  const titles = new Map(poses.map((label) => [poseTitle(label, inEnglish), poseTitle(label, say)]));
  return (
    <Table
      label={say('runs.steps')}
      headings={[say('runs.started'), say('runs.step'), `#${say('runs.time')}`, say('runs.detail')]}
      rows={steps
        .toSorted((a, b) => a.startedAt.localeCompare(b.startedAt))
        .map(({ startedAt, name, durationMs, ok, detail }) => [
          localTime(startedAt).slice(11),
          <span key="name" lang={titles.has(name) || word(name) !== name ? undefined : 'en'}>
            {capitalise(titles.get(name) ?? word(name))}
          </span>,
          `${(durationMs / 1000).toFixed(3)} s`,
          <Recorded key="detail" text={ok ? detail : `⚠ ${detail}`} />,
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
