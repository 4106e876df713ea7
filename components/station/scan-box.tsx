import {
  useEffect,
  useEffectEvent,
  useImperativeHandle,
  useRef,
  useSyncExternalStore,
  type ReactNode,
  type Ref,
} from 'react';
import { useVoice } from '#voice';
import { phrase, type Phrase } from '@/lib/core/phrase';
import { Field } from '../ui/layout';
import { endsScan, typesText } from '../ui/scanner';

/** Space is the only key that works these, and a scanner's space can do no harm on them. */
const WORKED_BY_SPACE = '.hold, [type=checkbox]';

export interface ScanBoxHandle {
  focus(): void;
  clear(): void;
}

interface Props {
  ref: Ref<ScanBoxHandle>;
  label: string;
  /** An Enter with no text must not wipe what the screen shows. */
  ignoreBlank: boolean;
  /** Tells of the text that has not been ended yet. */
  onTyping(text: string): void;
  take(text: string): void;
  /** For a scan that cannot be taken. */
  refuse(reason: Phrase): void;
}

/** The only box on the operator's screen. It takes all text, whatever has the focus and however slowly it comes. */
export function ScanBox({ ref, label, ignoreBlank, onTyping, take, refuse }: Props): ReactNode {
  const { say } = useVoice();
  const box = useRef<HTMLInputElement>(null);
  /** Text that came in one piece, and not key by key. */
  const pasted = useRef('');
  const hasTaken = useRef(false);
  const listening = useSyncExternalStore(
    () => () => undefined,
    () => true,
    () => false,
  );

  const focus = (): void => box.current?.focus();
  const clear = (): void => {
    if (box.current) box.current.value = '';
    pasted.current = '';
    onTyping('');
  };
  useImperativeHandle(ref, () => ({ focus, clear }));

  const submit = (): void => {
    const text = box.current?.value ?? '';
    const glued = pasted.current !== '' && text.trim() !== pasted.current && text.includes(pasted.current);
    clear();
    // A scanner that ends with CR and LF presses Enter twice.
    if (text.trim() === '' && (ignoreBlank || hasTaken.current)) return;
    hasTaken.current = true;
    if (glued) refuse(phrase('screen.boxSerialAlready'));
    else take(text);
  };

  // A scan's first character brings the focus here, so its Enter presses no button.
  const hear = useEffectEvent((event: KeyboardEvent): void => {
    const { key, target } = event;
    if (key === 'Escape') clear();
    else if (endsScan(event)) {
      const ends = Boolean(box.current?.value) || (target === box.current && key !== 'Tab');
      // Ctrl-J would open a browser window.
      if (ends || event.ctrlKey) event.preventDefault();
      if (ends) submit();
    } else if (typesText(event) && !(key === ' ' && (target as Element).matches(WORKED_BY_SPACE))) focus();
  });
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => hear(event);
    window.addEventListener('keydown', onKey, true);
    return () => window.removeEventListener('keydown', onKey, true);
  }, []);

  // Until the page's script has come, a scan submits this form, and the page comes back to say so.
  return (
    <form
      aria-busy={!listening}
      className="scan"
      onSubmit={(event) => {
        event.preventDefault();
        submit();
      }}
    >
      <Field label={label}>
        <input
          ref={box}
          name="scanned"
          autoFocus
          placeholder={say('screen.scanTypePress')}
          autoComplete="off"
          spellCheck={false}
          onInput={({ currentTarget, nativeEvent: { inputType, data } }) => {
            if (inputType === 'insertFromPaste' || (inputType === 'insertText' && data && data.length > 1))
              pasted.current = data?.trim() ?? '';
            if (currentTarget.value === '') pasted.current = '';
            onTyping(currentTarget.value);
          }}
        />
      </Field>
    </form>
  );
}
