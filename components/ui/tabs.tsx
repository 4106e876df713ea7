'use client';

import { Tabs as Radix } from 'radix-ui';
import type { ReactNode } from 'react';

type Tab = [title: string, content: ReactNode];

/** A tab with no content is left out. */
export function Tabs({ label, tabs, first = 0 }: { label: string; tabs: Tab[]; first?: number }): ReactNode {
  const shown = tabs.filter(([, content]) => Boolean(content));
  return (
    <Radix.Root defaultValue={`${first}`}>
      <Radix.List className="tabs" aria-label={label}>
        {shown.map(([title], i) => (
          <Radix.Trigger key={title} value={`${i}`}>
            {title}
          </Radix.Trigger>
        ))}
      </Radix.List>
      {shown.map(([title, content], i) => (
        <Radix.Content key={title} value={`${i}`}>
          {content}
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
