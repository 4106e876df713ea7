import { cookies, headers } from 'next/headers';
import { cache } from 'react';
import type { Caller } from '@/lib/access/roles';
import { chooseLanguage, LANGUAGE_COOKIE, type Language } from '@/lib/language/translate';
import { services } from '@/lib/services';

/** Who is asking for this page. The layout and the page share one look-up. */
export const currentCaller = cache(async (): Promise<Caller | null> =>
  services().gate.identify(new Headers(await headers())),
);

export async function currentLanguage(): Promise<Language> {
  const chosen = (await cookies()).get(LANGUAGE_COOKIE)?.value;
  return chooseLanguage(`${chosen} ${(await headers()).get('accept-language')}`);
}
