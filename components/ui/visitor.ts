import type { Metadata } from 'next';
import { cookies, headers } from 'next/headers';
import { cache, use } from 'react';
import type { Caller } from '@/lib/access/roles';
import { chooseLanguage } from '@/lib/language/catalogues';
import type { Key } from '@/lib/language/phrase';
import { capitalise, voiceOf, type Voice } from '@/lib/language/voice';
import { services } from '@/lib/services';
import type { LanguageNames } from './language';
import { LANGUAGE_COOKIE } from './language-cookie';

/** Who is asking for this page. The layout and the page share one look-up. */
export const currentCaller = cache(async (): Promise<Caller | null> =>
  services().gate.identify(new Headers(await headers())),
);

export const currentVoice = cache(async (): Promise<Voice> => {
  const { catalogues } = services();
  const chosen = (await cookies()).get(LANGUAGE_COOKIE)?.value ?? '';
  const language = chooseLanguage(`${chosen},${(await headers()).get('accept-language')}`, [...catalogues.keys()]);
  return voiceOf(language, catalogues.get(language) ?? {});
});

/** What `#voice` gives to a component on the server. */
export const useVoice = (): Voice => use(currentVoice());

export function languageNames(): LanguageNames {
  const nameOf = (tag: string): string => new Intl.DisplayNames(tag, { type: 'language' }).of(tag) ?? tag;
  return Object.fromEntries([...services().catalogues.keys()].map((tag) => [tag, capitalise(nameOf(tag))]));
}

/** For a page's `generateMetadata`. */
export const titled = (key: Key) => async (): Promise<Metadata> => ({ title: (await currentVoice()).say(key) });
