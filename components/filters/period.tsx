import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { midnightMs, typedIn, wallTime } from '@/lib/core/time-zone';
import { fieldsOf } from '../ui/api';
import { Field } from '../ui/layout';

type Period = { from: string | undefined; to: string | undefined };

const PRESET_DAYS = [1, 7, 14, 30, 90, 365];

/** Presets, and any two times. A preset of one day is today. */
export function PeriodPicker({ period, choose }: { period: Period; choose(period: Period): void }): ReactNode {
  const { say, timeZone } = useVoice();
  const instant = (text: unknown): string | undefined =>
    typeof text === 'string' ? typedIn(timeZone, text) : undefined;
  const since = (days: number): string => new Date(midnightMs(new Date().getTime(), timeZone, days - 1)).toISOString();
  return (
    <>
      <div className="presets">
        {PRESET_DAYS.map((days) => (
          <button key={days} onClick={() => choose({ from: since(days), to: undefined })}>
            {say('filter.lastDays', { days })}
          </button>
        ))}
      </div>
      <form
        onSubmit={(event) => {
          const { from, to } = fieldsOf(event);
          choose({ from: instant(from), to: instant(to) });
        }}
      >
        {(['from', 'to'] as const).map((name) => (
          <Field key={name} label={say(name === 'from' ? 'record.from' : 'record.to')}>
            <input
              type="datetime-local"
              name={name}
              min="1970-01-02T00:00"
              max="2999-12-30T00:00"
              defaultValue={period[name] && wallTime(period[name], timeZone).replace(' ', 'T').slice(0, 16)}
            />
          </Field>
        ))}
        <small className="muted">{say('filter.timesAreIn', { timeZone })}</small>
        <button className="primary">{say('runs.filter')}</button>
      </form>
    </>
  );
}
