'use client';

import { createContext, useContext, type ReactNode } from 'react';
import { useVoice } from '#voice';

const Throughout = createContext(false);

/** For an account that sees nothing but simulated data. The navigation says so once, and badges are left out. */
export function SimulatedThroughout({ is, children }: { is: boolean; children: ReactNode }): ReactNode {
  return <Throughout value={is}>{children}</Throughout>;
}

export const useSimulatedThroughout = (): boolean => useContext(Throughout);

export function SimulatedBadge({ simulated }: { simulated: boolean }): ReactNode {
  const { say } = useVoice();
  return !useSimulatedThroughout() && simulated && <span className="badge simulated">{say('record.simulated')}</span>;
}
