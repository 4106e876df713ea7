'use client';

import type { ReactNode } from 'react';

export const PrintButton = ({ children }: { children: string }): ReactNode => (
  <button onClick={() => window.print()}>{children}</button>
);
