import { useState, type ReactNode } from 'react';
import type { DescribedSettings } from '@/hardware/sensors/described/settings';
import { best } from '@/lib/calibration/maths/statistics';
import { messageOf } from '@/lib/core/errors';
import { requireShallow } from '@/lib/json';
import type { StoredDescription } from '@/lib/records/sensors/find';
import { options } from '../ui/layout';
import { Setting, type SettingProps } from './setting';

// The parts of a recipe that a form drawn from the schema would not serve.

const DESCRIBED_HELP: Record<string, string> = {
  Description: 'Import others on the Sensors page.',
  'Range, g': 'As the product sets it.',
  'Rate, Hz': 'As the product sets it.',
  'Gyroscope, °/s': 'Its range. A hand turns a unit at up to 400 °/s.',
};

/** Only what the description has can be chosen. */
export function DescribedFields({
  value,
  descriptions,
  onChange,
}: {
  value: DescribedSettings;
  descriptions: StoredDescription[];
  onChange(value: DescribedSettings): void;
}): ReactNode {
  const titleOf = (name: string, version?: number): string =>
    `${name}, ${version ? `version ${version}` : 'from a file'}`;
  const { description } = value;
  const current = titleOf(description.name, value.version);
  const choose = (title: string): void => {
    const chosen = descriptions.find(({ name, version }) => titleOf(name, version) === title);
    if (!chosen) return;
    const { addresses, ranges, rates, gyro } = chosen.definition;
    onChange({
      ...value,
      description: chosen.definition,
      version: chosen.version,
      address: addresses.find((address) => Number(address) === Number(value.address)) ?? addresses[0],
      rangeG: best(ranges, ({ g }) => -Math.abs(g - value.rangeG)).g,
      rateHz: best(rates, ({ hz }) => -Math.abs(hz - value.rateHz)).hz,
      gyroRangeDps: gyro?.ranges.find(({ dps }) => dps === value.gyroRangeDps)?.dps,
    });
  };
  const select = (
    label: string,
    chosen: string | number,
    allowed: (string | number)[],
    take: (text: string) => void,
  ): ReactNode => (
    <Setting label={label} help={DESCRIBED_HELP[label]}>
      {(marks) => (
        <select {...marks} value={chosen} onChange={({ target }) => take(target.value)}>
          {options([...new Set([...allowed, chosen])])}
        </select>
      )}
    </Setting>
  );
  return (
    <>
      {select(
        'Description',
        current,
        descriptions.map(({ name, version }) => titleOf(name, version)),
        choose,
      )}
      {select('Address', value.address, description.addresses, (address) => onChange({ ...value, address }))}
      {select(
        'Range, g',
        value.rangeG,
        description.ranges.map(({ g }) => g),
        (g) => onChange({ ...value, rangeG: Number(g) }),
      )}
      {select(
        'Rate, Hz',
        value.rateHz,
        description.rates.map(({ hz }) => hz),
        (hz) => onChange({ ...value, rateHz: Number(hz) }),
      )}
      {description.gyro &&
        select(
          'Gyroscope, °/s',
          value.gyroRangeDps ?? 'off',
          ['off', ...description.gyro.ranges.map(({ dps }) => dps)],
          (dps) => onChange({ ...value, gyroRangeDps: Number(dps) || undefined }),
        )}
    </>
  );
}

/** Text that is not JSON stays in the box, and keeps the form from being sent. */
export function JsonField({
  label,
  help,
  remarks = [],
  value,
  onChange,
}: Omit<SettingProps, 'children'> & {
  value: unknown;
  onChange(value: unknown): void;
}): ReactNode {
  const [typed, setTyped] = useState<{ text: string; value: unknown; error?: string } | null>(null);
  const text = typed && typed.value === value ? typed.text : JSON.stringify(value, null, 1);
  const edit = (box: HTMLTextAreaElement): void => {
    try {
      const parsed = requireShallow(JSON.parse(box.value.trim() || 'null'), 'It');
      box.setCustomValidity('');
      setTyped({ text: box.value, value: parsed });
      onChange(parsed);
    } catch (error) {
      box.setCustomValidity(messageOf(error));
      setTyped({ text: box.value, value, error: messageOf(error) });
    }
  };
  const broken = typed?.error && typed.value === value ? [{ path: '', message: typed.error, bars: true }] : [];
  return (
    <Setting label={`${label}, as JSON`} help={help} remarks={[...broken, ...remarks]}>
      {(marks) => (
        <textarea
          {...marks}
          cols={44}
          rows={Math.min(12, text.split('\n').length)}
          spellCheck={false}
          value={text}
          onChange={({ target }) => edit(target)}
        />
      )}
    </Setting>
  );
}
