'use client';

import { usePathname, useRouter } from 'next/navigation';
import { useEffect, useState, type ReactNode } from 'react';
import { useVoice } from '#voice';
import { endsScan, typesText } from '../ui/scanner';

/** Fewer are more likely a slip on the keyboard. */
const LEAST_CHARACTERS = 3;
const TAKES_TEXT = 'textarea, select, input:not([type=checkbox], [type=radio], [type=file], [type=range])';
const OVER_THE_PAGE = { position: 'fixed', inset: 'auto 16px 6px', zIndex: 9, fontSize: '1.8rem' } as const;

export interface StrayScan {
  serial: string;
  /** This window came from the station's screen, so whoever scanned is at the station. */
  atStation: boolean;
}

let waiting: StrayScan | null = null;
let atStation = false;

/** For the station's screen, when it opens. */
export function takeStrayScan(): StrayScan | null {
  const scan = waiting;
  waiting = null;
  atStation = true;
  return scan;
}

/**
 * On any other page, a scan that no box takes would be lost. It is taken to the station's screen instead. Its text is
 * shown while it comes, so that a key that was pressed by mistake is seen before a scan is added to it.
 */
export function StrayScans(): ReactNode {
  const { say } = useVoice();
  const router = useRouter();
  const path = usePathname();
  const [shown, setShown] = useState('');
  useEffect(() => {
    if (path === '/') return;
    let text = '';
    const keep = (kept: string): void => setShown((text = kept));
    const forget = (): void => keep('');
    const hear = (event: KeyboardEvent): void => {
      const { key, target, repeat } = event;
      if ((target as Element).matches(TAKES_TEXT) || key === 'Escape') forget();
      else if (key === 'Backspace') keep(text.slice(0, -1));
      else if (typesText(event) && !repeat) {
        // A space within a scan must not press the button that has the focus.
        if (text !== '') event.preventDefault();
        keep((text + key).trimStart());
      } else if (endsScan(event)) {
        if (text.length >= LEAST_CHARACTERS) {
          event.preventDefault();
          waiting = { serial: text, atStation };
          router.push('/');
        }
        forget();
      }
    };
    window.addEventListener('keydown', hear, true);
    window.addEventListener('pointerdown', forget, true);
    return () => {
      window.removeEventListener('keydown', hear, true);
      window.removeEventListener('pointerdown', forget, true);
      forget();
    };
  }, [path, router]);
  return (
    shown && (
      <p className="alert" style={OVER_THE_PAGE}>
        <strong translate="no">{shown}</strong> · {say('screen.enterOrClear')}
      </p>
    )
  );
}
