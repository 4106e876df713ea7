import { ChevronDown, X } from 'lucide-react';
import { Popover } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { useVoice } from '#voice';

interface Props {
  title: string;
  /** The value says enough by itself. */
  bare?: boolean;
  value?: string;
  clear?(): void;
  /** What opens under it. With none, it can only be cleared. */
  children?(close: () => void): ReactNode;
}

export function Pill({ title, bare, value, clear, children }: Props): ReactNode {
  const { say } = useVoice();
  const [open, setOpen] = useState(false);
  const face = (
    <>
      <span className={bare && value ? 'unseen' : undefined}>{title}</span> {value && <b translate="no">{value}</b>}
    </>
  );
  return (
    <span className={value && clear ? 'pill set' : 'pill'}>
      {children ? (
        <Popover.Root open={open} onOpenChange={setOpen}>
          <Popover.Trigger>
            {face} {!(value && clear) && <ChevronDown size={13} aria-hidden />}
          </Popover.Trigger>
          <Popover.Portal>
            <Popover.Content className="popover" align="start" sideOffset={4} aria-label={title}>
              {children(() => setOpen(false))}
            </Popover.Content>
          </Popover.Portal>
        </Popover.Root>
      ) : (
        <span>{face}</span>
      )}
      {value && clear && (
        <button aria-label={say('filter.clear', { title })} onClick={clear}>
          <X size={13} aria-hidden />
        </button>
      )}
    </span>
  );
}
