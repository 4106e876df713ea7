import { setTimeout as sleep } from 'node:timers/promises';
import type { Metadata } from 'next';
import { cookies, headers } from 'next/headers';
import { cache, use } from 'react';
import type { Key } from '@/lib/core/phrase';
import { stationZone } from '@/lib/core/time-zone';
import { capitalise, voiceOf, type Voice } from '@/lib/core/voice';
import { chooseLanguage } from '@/lib/language/catalogues';
import { findTimeZone } from '@/lib/records/settings/time-zone';
import type { Caller } from '@/lib/roles/roles';
import { services } from '@/lib/services';
import type { LanguageNames } from './language';
import { LANGUAGE_COOKIE } from './language-cookie';

/** Who is asking for this page. The layout and the page share one look-up. */
export const currentCaller = cache(async (): Promise<Caller | null> =>
  services().gate.identify(new Headers(await headers())),
);

const ZONE_PATIENCE_MS = 1000;
/** The zone that was last found, for real accounts and for simulated ones. */
const lastZones = new Map<boolean, string>();

/** The operator's screen and the sign-in must open with the database away, so the last known zone then serves. */
async function currentZone(): Promise<string> {
  const caller = await currentCaller().catch(() => null);
  if (!caller) return stationZone();
  const known = lastZones.get(caller.simulated);
  const found = findTimeZone(services().database, caller.simulated).then(
    (timeZone) => {
      lastZones.set(caller.simulated, timeZone);
      return timeZone;
    },
    () => known ?? stationZone(),
  );
  return known ? Promise.race([found, sleep(ZONE_PATIENCE_MS, known, { ref: false })]) : found;
}

export const currentVoice = cache(async (): Promise<Voice> => {
  const { catalogues } = services();
  const chosen = (await cookies()).get(LANGUAGE_COOKIE)?.value ?? '';
  const language = chooseLanguage(`${chosen},${(await headers()).get('accept-language')}`, [...catalogues.keys()]);
  return voiceOf(language, catalogues.get(language) ?? {}, await currentZone());
});

/** What `#voice` gives to a component on the server. */
export const useVoice = (): Voice => use(currentVoice());

export function languageNames(): LanguageNames {
  const nameOf = (tag: string): string => new Intl.DisplayNames(tag, { type: 'language' }).of(tag) ?? tag;
  return Object.fromEntries([...services().catalogues.keys()].map((tag) => [tag, capitalise(nameOf(tag))]));
}

/** For a page's `generateMetadata`. */
export const titled = (key: Key) => async (): Promise<Metadata> => ({ title: (await currentVoice()).say(key) });
