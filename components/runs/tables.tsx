import type { ReactNode } from 'react';
import { curveTermNames, type Curve } from '@/lib/calibration/other-sensors/curve';
import type { Fit } from '@/lib/calibration/fitting/fit';
import { COEFFICIENT_NAMES, setSize } from '@/lib/calibration/models';
import { setCount } from '@/lib/calibration/thermal';
import type { Measurement, Step } from '@/lib/records/run';
import { capitalise, figure, limitText, measurementTitle, setTitle, withUnit } from '@/lib/records/titles';
import { OutcomeBadge } from '../ui/badges';
import { Table } from '../ui/layout';
import { localTime } from '../ui/time';

export function MeasurementsTable({ measurements }: { measurements: Measurement[] }): ReactNode {
  return (
    <Table
      label="Measurements"
      headings={['Measurement', '#Value', '#± 1σ', 'Limit', 'Result']}
      rows={measurements.map((one) => [
        measurementTitle(one.name),
        withUnit(figure(one.value), one.unit),
        one.uncertainty === null ? null : figure(one.uncertainty),
        limitText(one),
        <OutcomeBadge key="result" run={{ status: 'finished', outcome: one.passed ? 'pass' : 'fail' }} />,
      ])}
    />
  );
}

export function CoefficientsTable({
  fit: { calibration, uncertainty },
  label = 'Coefficients',
}: {
  label?: string;
  fit: Pick<Fit, 'calibration' | 'uncertainty'>;
}): ReactNode {
  const { model, thermal, coefficients } = calibration;
  const size = setSize(model);
  const sets = Array.from({ length: setCount(thermal) }, (_, set) => set);
  const cells = (set: number, i: number): string[] => {
    const value = coefficients[set * size + i];
    const sigma = uncertainty.coefficients[set * size + i];
    const isSlope = set > 0 && thermal?.kind !== 'piecewise';
    if (sigma === 0) return [value.toFixed(6), 'not fitted'];
    return isSlope ? [value.toExponential(3), sigma.toExponential(1)] : [value.toFixed(6), sigma.toFixed(6)];
  };
  return (
    <Table
      label={label}
      headings={['Term', ...sets.flatMap((set) => [`#${setTitle(thermal, set)}`, '#± 1σ'])]}
      rows={COEFFICIENT_NAMES.slice(0, size).map((name, i) => [name, ...sets.flatMap((set) => cells(set, i))])}
    />
  );
}

export function CurveTable({ curve }: { curve: Curve }): ReactNode {
  const { coefficients, uncertainties } = curve;
  return (
    <Table
      label="Coefficients"
      headings={['Term', '#Value', '#± 1σ']}
      rows={curveTermNames(curve).map((name, i) => [
        name,
        coefficients[i].toPrecision(7),
        uncertainties[i].toPrecision(2),
      ])}
    />
  );
}

export function StepsTable({ steps }: { steps: Step[] }): ReactNode {
  return (
    <Table
      label="Steps"
      headings={['Started', 'Step', '#Time', 'Detail']}
      rows={steps
        .toSorted((a, b) => a.startedAt.localeCompare(b.startedAt))
        .map(({ startedAt, name, durationMs, ok, detail }) => [
          localTime(startedAt).slice(11),
          capitalise(name),
          `${(durationMs / 1000).toFixed(3)} s`,
          ok ? detail : `⚠ ${detail}`,
        ])}
    />
  );
}

export function BlockDump({ hex }: { hex: string }): ReactNode {
  const lines = (hex.match(/.{1,32}/g) ?? []).map(
    (line, i) => `${(16 * i).toString(16).padStart(2, '0')}:  ${line.replace(/../g, '$& ')}`,
  );
  return (
    <>
      <h3>The block: {hex.length / 2} bytes</h3>
      <pre>{lines.join('\n')}</pre>
    </>
  );
}
