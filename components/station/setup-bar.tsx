import { useEffect, useEffectEvent, useRef, useSyncExternalStore, type ReactNode } from 'react';
import { useVoice } from '#voice';
import { phrase, type Phrase } from '@/lib/language/phrase';
import type { Setup, SocketView } from '@/lib/station/socket/view';
import { Field, options } from '../ui/layout';
import { endsScan, ScanListener } from '../ui/scanner';

const SECOND_ENTER_MS = 500;

interface Props {
  view: SocketView;
  recipes: string[];
  several: boolean;
  /** A scanner that ends with CR and LF presses Enter twice. The second must not wipe the screen. */
  ignoreBlank: boolean;
  scan(serial: string): void;
  /** For a scan that cannot be sent. */
  refuse(reason: Phrase): void;
  change(setup: Pick<Setup, 'recipe' | 'lot'>): void;
  children: ReactNode;
}

/** The scan box, and what the next scan will be run with. */
export function SetupBar({ view, recipes, several, ignoreBlank, scan, refuse, change, children }: Props): ReactNode {
  const { say } = useVoice();
  const box = useRef<HTMLInputElement>(null);
  const lotBox = useRef<HTMLInputElement>(null);
  const { activity, socket } = view;
  const { recipe, lot } = view.setup;

  const listening = useSyncExternalStore(
    () => () => undefined,
    () => true,
    () => false,
  );
  const lastScanMs = useRef(-Infinity);

  const submit = (scanned: string | null): void => {
    const input = box.current;
    if (!input) return;
    const serial = input.value;
    input.value = '';
    const secondEnter = performance.now() - lastScanMs.current < SECOND_ENTER_MS;
    if (serial === '' && (ignoreBlank || secondEnter)) return;
    lastScanMs.current = performance.now();
    if (scanned && scanned.trim() !== serial.trim()) refuse(phrase('screen.boxSerialAlready'));
    else scan(serial);
  };

  /** A scan that follows a typed lot is a serial. One that fills the box by itself may be the lot's own barcode. */
  const scanInLot = (input: HTMLInputElement, scanned: string): void => {
    const end = input.selectionStart ?? input.value.length;
    const typed = input.value.slice(0, Math.max(0, end - scanned.length)) + input.value.slice(end);
    if (typed !== '') input.value = typed;
    // Leaving the box saves the lot.
    box.current?.focus();
    lastScanMs.current = performance.now();
    if (typed !== '') scan(scanned);
    else refuse(phrase('screen.scanWentInto', { lot: scanned }));
  };

  // A scanner types wherever the focus is. Its first character moves the focus here, so its Enter presses no button.
  const hear = useEffectEvent((event: KeyboardEvent, scanned: string | null): void => {
    const inLot = event.target === lotBox.current;
    const ends = scanned !== null || (endsScan(event) && event.key !== 'Tab');
    // Ctrl-J would open a browser window.
    if (ends && (inLot || event.target === box.current || event.ctrlKey)) event.preventDefault();
    if (ends && event.target === box.current) submit(scanned);
    else if (scanned && inLot && lotBox.current) scanInLot(lotBox.current, scanned);
    else if (inLot ? ends : /^\S$/.test(event.key) && !event.ctrlKey && !event.metaKey) box.current?.focus();
  });
  useEffect(() => {
    const listener = new ScanListener();
    const onKey = (event: KeyboardEvent): void => hear(event, listener.hear(event));
    window.addEventListener('keydown', onKey, true);
    return () => window.removeEventListener('keydown', onKey, true);
  }, []);
  useEffect(() => box.current?.focus(), [activity?.id, socket]);

  return (
    <div className="setup row">
      {/* Until the page's script has come, a scan submits this form, and the page comes back to say so. */}
      <form
        aria-busy={!listening}
        className="scan"
        onSubmit={(event) => {
          event.preventDefault();
          submit(null);
        }}
      >
        <Field label={several ? say('screen.serialSocket', { name: socket }) : say('record.serial')}>
          <input
            ref={box}
            name="scanned"
            autoFocus
            placeholder={say('screen.scanTypePress')}
            autoComplete="off"
            spellCheck={false}
          />
        </Field>
      </form>
      <Field label={say('record.recipe')}>
        <select
          value={recipe}
          translate="no"
          disabled={activity !== null}
          onChange={({ target }) => change({ recipe: target.value, lot })}
        >
          {options([...new Set([...recipes, recipe])])}
        </select>
      </Field>
      <Field label={say('record.lot')}>
        <input
          key={`${socket} ${lot}`}
          ref={lotBox}
          defaultValue={lot}
          disabled={activity !== null}
          onBlur={({ target }) => target.value !== lot && change({ recipe, lot: target.value })}
        />
      </Field>
      {children}
      <span className="place muted">
        {say('record.station')} <span translate="no">{view.station}</span>{' '}
        {view.simulated && <span className="badge simulated">{say('record.simulated')}</span>}
      </span>
    </div>
  );
}
