import { useEffect, useState, type ReactNode } from 'react';
import { Field } from '../ui/layout';
import { typesText } from '../ui/scanner';

interface Props {
  label: string;
  value: string;
  /** Each choice's title, by its value. */
  choices: [value: string, title: string][];
  disabled?: boolean;
  choose(value: string): void;
}

/**
 * A choice among large buttons. The open list of a `<select>` belongs to the browser and not to the page, so it would
 * swallow a scan, and take the scan's Enter as a choice.
 */
export function Chooser({ label, value, choices, disabled = false, choose }: Props): ReactNode {
  const [open, setOpen] = useState(false);
  if (open && disabled) setOpen(false);
  useEffect(() => {
    if (!open) return;
    const hear = (event: KeyboardEvent): void => {
      // This Escape is for the list, and must not abort a run.
      if (event.key === 'Escape') event.stopPropagation();
      if (event.key === 'Escape' || typesText(event)) setOpen(false);
    };
    window.addEventListener('keydown', hear, true);
    return () => window.removeEventListener('keydown', hear, true);
  }, [open]);

  const title = choices.find(([one]) => one === value)?.[1] ?? value;
  return (
    <>
      <Field label={label}>
        <button
          className="in-use"
          aria-label={`${label}: ${title}`}
          aria-expanded={open}
          disabled={disabled}
          onClick={() => setOpen(!open)}
        >
          <span translate="no">{title}</span>
        </button>
      </Field>
      {open && (
        <div className="chooser" onClick={() => setOpen(false)}>
          <div role="group" aria-label={label} translate="no">
            {choices.map(([one, name]) => (
              <button key={one} aria-pressed={one === value} onClick={() => choose(one)}>
                {name}
              </button>
            ))}
          </div>
        </div>
      )}
    </>
  );
}
