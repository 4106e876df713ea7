'use client';

import { useSearchParams } from 'next/navigation';
import { Tabs as Radix } from 'radix-ui';
import type { ReactNode } from 'react';

type Tab = [title: string, content: ReactNode];

interface Props {
  label: string;
  tabs: Tab[];
  first?: number;
  /** Its name in the address, where a page has two sets of tabs. */
  name?: string;
}

/** The open tab is kept in the address, so that Back, a reload and a shared link return to it. A tab with no content is left out. */
export function Tabs({ label, tabs, first = 0, name = 'tab' }: Props): ReactNode {
  const asked = useSearchParams().get(name);
  const shown = tabs.filter(([, content]) => Boolean(content));
  const open = (value: string): void => {
    const address = new URL(location.href);
    address.searchParams.set(name, value);
    history.replaceState(null, '', address);
  };
  return (
    <Radix.Root value={shown.map((_, i) => `${i}`).find((one) => one === asked) ?? `${first}`} onValueChange={open}>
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
