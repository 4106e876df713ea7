import type { ReactNode } from 'react';
import { localTime } from '@/lib/clock';

export const Time = ({ at }: { at: string }): ReactNode => (
  <time dateTime={at} title={at}>
    {localTime(at)}
  </time>
);
