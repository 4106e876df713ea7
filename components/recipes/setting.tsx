import { useId, type ReactNode } from 'react';
import { capitalise } from '@/lib/core/voice';
import { placeOf } from './words';

/** What is wrong with a setting. One that does not bar saving is a warning. */
export interface Remark {
  path: string;
  message: string;
  bars: boolean;
}

/** Those of a setting and of its parts. A part's is told by its name. */
export function remarksUnder(remarks: Remark[], path: string[]): Remark[] {
  const own = path.join('.');
  return remarks.flatMap((one) =>
    one.path === own
      ? one
      : one.path.startsWith(`${own}.`)
        ? { ...one, message: `${placeOf(one.path, path.length)}: ${one.message}` }
        : [],
  );
}

export const Remarks = ({ remarks }: { remarks: Remark[] }): ReactNode =>
  remarks.map(({ message, bars }) => (
    <small key={message} className={bars ? 'remark bars' : 'remark'}>
      {bars ? '✕' : '⚠'} {capitalise(message)}
    </small>
  ));

export interface SettingProps {
  label: string;
  help?: string;
  remarks?: Remark[];
  wide?: boolean;
  /** Draws the control, with the marks that tie it to its label, help and remarks. */
  children(marks: { id: string; 'aria-describedby': string; 'aria-invalid': boolean }): ReactNode;
}

export function Setting({ label, help, remarks = [], wide, children }: SettingProps): ReactNode {
  const id = useId();
  return (
    <div className={wide ? 'setting wide' : 'setting'}>
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': `${id}-about`, 'aria-invalid': remarks.some(({ bars }) => bars) })}
      <span id={`${id}-about`} style={{ display: 'grid' }}>
        <Remarks remarks={remarks} />
        {help && <small className="muted">{help}</small>}
      </span>
    </div>
  );
}
