'use client';

import { useRouter } from 'next/navigation';
import { createContext, useContext, useMemo, type ReactNode } from 'react';
import { ENGLISH, voiceOf, type Catalogue, type Voice } from '@/lib/core/voice';
import { LANGUAGE_COOKIE } from './language-cookie';

const YEAR_SECONDS = 365 * 86_400;
const Chosen = createContext<Voice>(ENGLISH);

interface Props {
  language: string;
  catalogue: Catalogue;
  children: ReactNode;
}

export function LanguageProvider({ language, catalogue, children }: Props): ReactNode {
  const voice = useMemo(() => voiceOf(language, catalogue), [language, catalogue]);
  return <Chosen value={voice}>{children}</Chosen>;
}

/** Each page brings the zone with it. The layout outlives a change of the zone, so it cannot be trusted with it. */
export function TimeZoneProvider({ timeZone, children }: { timeZone: string; children: ReactNode }): ReactNode {
  const outer = useContext(Chosen);
  const voice = useMemo(() => outer.inZone(timeZone), [outer, timeZone]);
  return <Chosen value={voice}>{children}</Chosen>;
}

/** Import it from `#voice`, which gives a component on the server the same from `visitor.ts`. */
export const useVoice = (): Voice => useContext(Chosen);

function remember(language: string): void {
  document.cookie = `${LANGUAGE_COOKIE}=${language}; path=/; max-age=${YEAR_SECONDS}; samesite=lax`;
}

/** Each language's own name for itself, by its tag. */
export type LanguageNames = Record<string, string>;

export function useLanguageChange(): (language: string) => void {
  const router = useRouter();
  return (language) => {
    remember(language);
    router.refresh();
  };
}

export function LanguageChoice({ names }: { names: LanguageNames }): ReactNode {
  const { language, say } = useVoice();
  const choose = useLanguageChange();
  return (
    <select aria-label={say('term.language')} value={language} onChange={({ target }) => choose(target.value)}>
      {Object.entries(names).map(([tag, name]) => (
        <option key={tag} value={tag} lang={tag}>
          {name}
        </option>
      ))}
    </select>
  );
}
