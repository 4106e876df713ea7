'use client';

import { useRouter } from 'next/navigation';
import { createContext, useContext, useMemo, type ReactNode } from 'react';
import type { Say, Text } from '@/lib/language/say';
import { LANGUAGE_COOKIE, LANGUAGES, sayIn, translate, type Language } from '@/lib/language/translate';
import { Alert } from './problem';

const YEAR_SECONDS = 365 * 86_400;
const Chosen = createContext<Language>('en');

export const LanguageProvider = ({ language, children }: { language: Language; children: ReactNode }): ReactNode => (
  <Chosen value={language}>{children}</Chosen>
);

export interface Voice {
  language: Language;
  say: Say;
  /** Translates what the server said. */
  retell(english: string): string;
}

export function useVoice(): Voice {
  const language = useContext(Chosen);
  return useMemo(
    () => ({ language, say: sayIn(language), retell: (english) => translate(english, language) ?? english }),
    [language],
  );
}

/** A message of the server's. One that is meant for an engineer stays in English, after a `lead` that the operator can read. */
export function Message({ english, lead }: { english: string; lead: Text }): ReactNode {
  const { language, say } = useVoice();
  return (
    translate(english, language) ?? (
      <>
        {say(lead)} <small lang="en">{english}</small>
      </>
    )
  );
}

export const Refusal = ({ english }: { english: string | null | undefined }): ReactNode => (
  <Alert>{english && <Message english={english} lead="The station cannot do that. Show this to an engineer:" />}</Alert>
);

function remember(language: string): void {
  document.cookie = `${LANGUAGE_COOKIE}=${language}; path=/; max-age=${YEAR_SECONDS}; samesite=lax`;
}

export function LanguageChoice(): ReactNode {
  const { language, say } = useVoice();
  const router = useRouter();
  const choose = (chosen: string): void => {
    remember(chosen);
    router.refresh();
  };
  return (
    <select aria-label={say('Language')} value={language} onChange={({ target }) => choose(target.value)}>
      {Object.entries(LANGUAGES).map(([code, name]) => (
        <option key={code} value={code} lang={code}>
          {name}
        </option>
      ))}
    </select>
  );
}
