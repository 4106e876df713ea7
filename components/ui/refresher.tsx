'use client';

import { useRouter } from 'next/navigation';
import { useEffect } from 'react';

/** Keeps a page that hangs on a wall up to date. */
export function Refresher({ everyMs }: { everyMs: number }): null {
  const router = useRouter();
  useEffect(() => {
    // A refresh that fails would leave the browser on its own error page.
    const refresh = (): void => void fetch('/api/v1/health').then(({ ok }) => ok && router.refresh(), Boolean);
    const timer = setInterval(refresh, everyMs);
    return () => clearInterval(timer);
  }, [router, everyMs]);
  return null;
}
