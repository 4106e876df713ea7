'use client';

import Link from 'next/link';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { may, type Caller, type Scope } from '@/lib/access/roles';
import { callApi } from './api';
import { LanguageChoice, useVoice } from './language';

/** The scope decides who is offered a page. An operator is offered no more than the work needs. */
const PLACES: [href: string, name: string, offeredWith: Scope][] = [
  ['/', 'Station', 'operate'],
  ['/plant', 'Plant', 'export'],
  ['/line', 'Line', 'export'],
  ['/runs', 'Runs', 'read'],
  ['/units', 'Units', 'read'],
  ['/golden', 'Golden', 'export'],
  ['/fixtures', 'Fixtures', 'survey'],
  ['/recipes', 'Recipes', 'export'],
  ['/recordings', 'Recordings', 'export'],
  ['/inspect', 'Inspect', 'survey'],
  ['/exports', 'Exports', 'export'],
  ['/audit', 'Audit', 'audit'],
  ['/setup', 'Set-up', 'configure'],
  ['/admin', 'Admin', 'administer'],
];

export function Navigation({ caller, hasRig }: { caller: Caller | null; hasRig: boolean }): ReactNode {
  const section = `/${usePathname().split('/')[1]}`;
  const { say, retell } = useVoice();
  const places = PLACES.filter(([href, , scope]) => caller && may(caller, scope) && (hasRig || href !== '/'));
  const leave = (): void => location.assign('/sign-in');
  return (
    <nav className="navigation" aria-label={say('Pages')}>
      <strong translate="no">Plumbline</strong>
      {places.map(([href, name]) => (
        <Link key={href} href={href} prefetch={false} aria-current={href === section ? 'page' : undefined}>
          {caller?.role === 'operator' ? retell(name) : name}
        </Link>
      ))}
      <span className="account">
        {section === '/sign-in' && <LanguageChoice />}
        {caller && (
          <button onClick={() => void callApi('DELETE', '/session').then(leave, leave)}>
            <span translate="no">{caller.name}</span> · {say('Sign out')}
          </button>
        )}
      </span>
    </nav>
  );
}
