import { useEffect, useRef, type FormEvent, type ReactNode } from 'react';
import type { Setup, SocketView } from '@/lib/station/view';
import { useVoice } from '../ui/language';
import { Field, options } from '../ui/layout';

interface Props {
  view: SocketView;
  recipes: string[];
  several: boolean;
  /** A scanner that ends with CR and LF presses Enter twice. The second must not wipe the screen. */
  ignoreBlank: boolean;
  scan(serial: string): void;
  change(setup: Pick<Setup, 'recipe' | 'lot'>): void;
  children: ReactNode;
}

/** The scan box, and what the next scan will be run with. */
export function SetupBar({ view, recipes, several, ignoreBlank, scan, change, children }: Props): ReactNode {
  const { say } = useVoice();
  const box = useRef<HTMLInputElement>(null);
  const { activity, socket } = view;
  const { recipe, lot } = view.setup;

  // A scanner types wherever the focus is. Its first character moves the focus here, so its Enter presses no button.
  useEffect(() => {
    const catchScan = (event: KeyboardEvent): void => {
      // Some scanners send a line feed as Ctrl-J, which would open a browser window.
      if (event.ctrlKey && event.key.toLowerCase() === 'j') event.preventDefault();
      const printable = /^\S$/.test(event.key) && !event.ctrlKey && !event.metaKey;
      const typing = event.target instanceof HTMLInputElement && event.target.type === 'text';
      if (printable && !typing) box.current?.focus();
    };
    window.addEventListener('keydown', catchScan, true);
    return () => window.removeEventListener('keydown', catchScan, true);
  }, []);
  useEffect(() => box.current?.focus(), [activity?.id, socket]);

  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const serial = box.current?.value ?? '';
    event.currentTarget.reset();
    if (serial !== '' || !ignoreBlank) scan(serial);
  };

  return (
    <div className="setup row">
      <form className="scan" onSubmit={submit}>
        <Field label={several ? say('Serial for socket {name}', { name: socket }) : say('Serial')}>
          <input ref={box} placeholder={say('Scan, or type and press Enter')} autoComplete="off" spellCheck={false} />
        </Field>
      </form>
      <Field label={say('Recipe')}>
        <select
          value={recipe}
          translate="no"
          disabled={activity !== null}
          onChange={({ target }) => change({ recipe: target.value, lot })}
        >
          {options([...new Set([...recipes, recipe])])}
        </select>
      </Field>
      <Field label={say('Lot')}>
        <input
          key={`${socket} ${lot}`}
          defaultValue={lot}
          maxLength={64}
          disabled={activity !== null}
          onBlur={({ target }) => target.value !== lot && change({ recipe, lot: target.value })}
          onKeyDown={({ key }) => key === 'Enter' && setTimeout(() => box.current?.focus())}
        />
      </Field>
      {children}
      <span className="place muted">
        {say('Station')} <span translate="no">{view.station}</span>{' '}
        {view.simulated && <span className="badge simulated">{say('simulated')}</span>}
      </span>
    </div>
  );
}
