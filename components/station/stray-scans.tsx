'use client';

import { usePathname, useRouter } from 'next/navigation';
import { useEffect } from 'react';
import { ScanListener } from '../ui/scanner';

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

/** On any other page, a scan that no box takes would be lost. It is taken to the station's screen instead. */
export function StrayScans(): null {
  const router = useRouter();
  const elsewhere = usePathname() !== '/';
  useEffect(() => {
    if (!elsewhere) return;
    const listener = new ScanListener();
    const hear = (event: KeyboardEvent): void => {
      const serial = listener.hear(event);
      if (
        !serial ||
        (event.target as Element).matches('textarea, input:not([type=checkbox], [type=radio], [type=file])')
      )
        return;
      event.preventDefault();
      waiting = { serial, atStation };
      router.push('/');
    };
    window.addEventListener('keydown', hear, true);
    return () => window.removeEventListener('keydown', hear, true);
  }, [elsewhere, router]);
  return null;
}
