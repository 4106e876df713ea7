'use client';

import Link from 'next/link';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { may, type Caller, type Scope } from '@/lib/access/roles';
import type { Key } from '@/lib/language/phrase';
import { callApi } from './api';
import { LanguageChoice, type LanguageNames } from './language';

/** The scope decides who is offered a page. An operator is offered no more than the work needs. */
const PLACES: [href: string, name: Key, offeredWith: Scope][] = [
  ['/', 'record.station', 'operate'],
  ['/plant', 'quality.plant', 'export'],
  ['/line', 'quality.line', 'export'],
  ['/runs', 'quality.runs', 'read'],
  ['/units', 'record.units', 'read'],
  ['/golden', 'record.golden', 'export'],
  ['/fixtures', 'survey.fixtures', 'survey'],
  ['/recipes', 'recipes.recipes', 'export'],
  ['/products', 'navigation.newProduct', 'configure'],
  ['/recordings', 'navigation.recordings', 'export'],
  ['/inspect', 'navigation.inspect', 'survey'],
  ['/exports', 'navigation.exports', 'export'],
  ['/audit', 'navigation.audit', 'audit'],
  ['/setup', 'navigation.setUp', 'configure'],
  ['/admin', 'navigation.admin', 'administer'],
];

interface Props {
  caller: Caller | null;
  hasRig: boolean;
  languages: LanguageNames;
}

export function Navigation({ caller, hasRig, languages }: Props): ReactNode {
  const section = `/${usePathname().split('/')[1]}`;
  const { say } = useVoice();
  const places = PLACES.filter(([href, , scope]) => caller && may(caller, scope) && (hasRig || href !== '/'));
  const leave = (): void => location.assign('/sign-in');
  return (
    <nav className="navigation" aria-label={say('navigation.pages')}>
      <strong translate="no">Plumbline</strong>
      {places.map(([href, name]) => (
        <Link key={href} href={href} prefetch={false} aria-current={href === section ? 'page' : undefined}>
          {say(name)}
        </Link>
      ))}
      <span className="account">
        {section === '/sign-in' && <LanguageChoice names={languages} />}
        {caller && (
          <button onClick={() => void callApi('DELETE', '/session').then(leave, leave)}>
            <span translate="no">{caller.name}</span> · {say('navigation.signOut')}
          </button>
        )}
      </span>
    </nav>
  );
}
