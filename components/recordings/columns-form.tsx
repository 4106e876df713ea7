import type { FormEvent, ReactNode } from 'react';
import { MODEL_NAMES } from '@/lib/calibration/models';
import { POSE_SET_NAMES } from '@/lib/calibration/fixtures/pose-sets';
import { THERMAL_KINDS } from '@/lib/calibration/thermal';
import { AXES } from '@/lib/calibration/maths/vector';
import { ANGLE_USES, SENSOR_KINDS } from '@/lib/recordings/options';
import type { Preview } from '@/lib/recordings/preview';
import { Card, Field, options, Table } from '../ui/layout';
import { FIELD_LABELS } from './page-words';

const CHOICES: [name: string, label: string, usual: string, values: readonly string[]][] = [
  ['model', FIELD_LABELS.model, 'the richest', MODEL_NAMES],
  ['poses', FIELD_LABELS.poses, 'from the file', POSE_SET_NAMES],
  ['rows', FIELD_LABELS.rows, 'from the data', ['samples', 'poses']],
  ['thermal', FIELD_LABELS.thermal, 'none', THERMAL_KINDS],
  ['sensor', FIELD_LABELS.sensor, 'from the file', SENSOR_KINDS],
  ['angles', FIELD_LABELS.angles, 'from the data', ANGLE_USES],
  ['signedBits', FIELD_LABELS['signed-bits'], 'as logged', ['8', '10', '12', '14', '16', '20', '24', '32']],
];

interface Props {
  name: string;
  preview: Preview;
  busy: boolean;
  onFit(query: URLSearchParams): void;
}

export function ColumnsForm({ name, preview: { columns, found, gyro }, busy, onFit }: Props): ReactNode {
  const titles = columns.map((column, i) => `${i + 1}${column.name && `: ${column.name}`}`);
  const numericCount = columns.filter(({ numeric }) => numeric).length;
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const given = (field: string): string[] => [field, form.getAll(field).filter(Boolean).join()];
    const query = new URLSearchParams([...new Set(form.keys())].map(given));
    // Columns that were only confirmed are not sent, so the calibration is the one that the command gives with no flags.
    if (query.get('columns') === found?.join()) query.delete('columns');
    if (query.get('gyroColumns') === gyro?.join()) query.delete('gyroColumns');
    onFit(query);
  };
  const pick = (field: string, label: string, chosen?: number): ReactNode => (
    <Field key={label} label={label}>
      <select name={field} defaultValue={chosen ?? ''} required={field === 'columns'}>
        <option value="">{field === 'columns' ? 'choose…' : 'none'}</option>
        {titles.map(
          (title, i) =>
            columns[i].numeric && (
              <option key={i} value={i + 1}>
                {title}
              </option>
            ),
        )}
      </select>
    </Field>
  );
  return (
    <Card
      title={`Columns of ${name}`}
      about={
        found
          ? 'Check that these are the readings.'
          : 'The file does not say which columns are the readings. Choose them.'
      }
    >
      <Table
        label="The first rows"
        headings={titles}
        rows={columns[0].examples.map((_, row) => columns.map(({ examples }) => examples[row]))}
      />
      <form className="row" style={{ marginTop: 12 }} onSubmit={submit}>
        {AXES.map((axis, i) => pick('columns', `Reading ${axis}`, found?.[i]))}
        {numericCount >= 6 && (
          <>
            {AXES.map((axis, i) => pick('gyroColumns', `Gyroscope ${axis}`, gyro?.[i]))}
            <Field label={FIELD_LABELS.rate}>
              <input name="rate" type="number" min={1} step="any" placeholder="from the times" />
            </Field>
            {AXES.map((axis) => pick('truthColumns', `True ${axis}, in g`))}
          </>
        )}
        {numericCount > 3 && pick('temperatureColumn', FIELD_LABELS['temperature-column'])}
        {CHOICES.map(([field, label, usual, values]) => (
          <Field key={field} label={label}>
            <select name={field}>
              <option value="">{usual}</option>
              {options(values)}
            </select>
          </Field>
        ))}
        <button className="primary" disabled={busy}>
          Fit
        </button>
      </form>
    </Card>
  );
}
