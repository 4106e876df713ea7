'use client';

import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { may, type Caller } from '@/lib/roles/roles';
import { callApi } from '../ui/api';
import { LanguageChoice, type LanguageNames } from '../ui/language';
import { Link } from '../ui/link';
import { JOBS, ON_THE_BAR, type Place } from './places';
import { SearchBox } from './search-box';

interface Props {
  caller: Caller | null;
  hasRig: boolean;
  languages: LanguageNames;
}

export function Navigation({ caller, hasRig, languages }: Props): ReactNode {
  const section = `/${usePathname().split('/')[1]}`;
  const { say } = useVoice();
  const isBar = !caller || section === '/sign-in' || (section === '/' && hasRig);
  const isOffered = ([href, , scope]: Place): boolean =>
    caller !== null && may(caller, scope) && (hasRig || href !== '/') && (!isBar || ON_THE_BAR.includes(href));
  const leave = (): void => location.assign('/sign-in');
  return (
    <nav className={isBar ? 'navigation bar' : 'navigation side'} aria-label={say('navigation.pages')}>
      <strong translate="no">Plumbline</strong>
      {!isBar && caller.simulated && <span className="badge simulated">{say('navigation.simulatedData')}</span>}
      {!isBar && may(caller, 'read') && <SearchBox />}
      {JOBS.filter(([, places]) => places.some(isOffered)).map(([title, places]) => (
        <div key={title} className="job" role="group" aria-label={say(title)}>
          {!isBar && <small aria-hidden>{say(title)}</small>}
          {places.filter(isOffered).map(([href, name, , Icon]) => (
            <Link key={href} href={href} aria-current={href === section ? 'page' : undefined}>
              <Icon size={16} aria-hidden />
              {say(name)}
            </Link>
          ))}
        </div>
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
