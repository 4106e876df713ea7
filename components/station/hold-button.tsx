import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { useKey } from './use-key';

const HOLD_MS = 1000;

/** Acts only when held down for a second. A scanner can press keys, but it cannot hold one. */
export function HoldButton({
  label,
  shortcut,
  onHeld,
}: {
  label: string;
  shortcut: string;
  onHeld(): void;
}): ReactNode {
  const [held, setHeld] = useState(false);
  const press = () => setHeld(true);
  const release = () => setHeld(false);
  const act = useEffectEvent(onHeld);
  useKey(shortcut, press);
  useKey(shortcut, release, 'keyup');
  useEffect(() => {
    if (!held) return;
    const timer = setTimeout(() => act(), HOLD_MS);
    // A key that is let go in another window is never heard.
    const cancel = (): void => setHeld(false);
    window.addEventListener('blur', cancel);
    return () => {
      clearTimeout(timer);
      window.removeEventListener('blur', cancel);
    };
  }, [held]);
  return (
    <button
      className={held ? 'hold held' : 'hold'}
      onPointerDown={({ button }) => button === 0 && press()}
      onPointerUp={release}
      onPointerLeave={release}
      onPointerCancel={release}
      onKeyDown={({ key }) => key === ' ' && press()}
      onKeyUp={release}
      onBlur={release}
      onContextMenu={(event) => event.preventDefault()}
    >
      {label}
      <kbd>{shortcut}</kbd>
    </button>
  );
}
