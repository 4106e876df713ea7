import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { offsetName, wallTime } from '@/lib/core/time-zone';

export function Time({ at }: { at: string }): ReactNode {
  const { timeZone } = useVoice();
  return (
    <time dateTime={at} title={timeZone}>
      {wallTime(at, timeZone)} <small className="muted">{offsetName(at, timeZone)}</small>
    </time>
  );
}
