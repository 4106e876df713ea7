import { headers } from 'next/headers';
import { notFound, redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { phraseOf } from '@/lib/core/spoken';
import { typedIn } from '@/lib/core/time-zone';
import type { Voice } from '@/lib/core/voice';
import { PATH_HEADER, queryOf, type Query } from '@/lib/http/request';
import { explain } from '@/lib/http/route';
import { requireCaller, type Scope } from '@/lib/roles/roles';
import { servicesFor, type CallerServices } from '@/lib/services';
import { TimeZoneProvider } from './language';
import { Problem } from './problem';
import { currentCaller, currentVoice } from './visitor';

interface PageProps {
  params: Promise<Record<string, string>>;
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}

export interface PageCall extends CallerServices {
  voice: Voice;
  params: Record<string, string>;
  query: Query;
}

/** In a page's address, as in its filter bar, a time with no zone is the plant's. */
const withInstants = (query: Query, timeZone: string): Query =>
  Object.fromEntries(
    Object.entries(query).map(([name, value]) => [
      name,
      /(^|\.)(from|to)$/.test(name) && typeof value === 'string' ? typedIn(timeZone, value) : value,
    ]),
  );

/** A page for those who have the scope, that says why it failed. Left to Next, a production build would hide the cause. */
export function page(
  needs: Scope,
  render: (call: PageCall) => Promise<ReactNode> | ReactNode,
  className: string = 'page',
): (props: PageProps) => Promise<ReactNode> {
  return async function Page(props) {
    const caller = await currentCaller().catch(explain);
    if (caller instanceof Error) return <Problem reason={phraseOf(caller)} />;
    const path = (await headers()).get(PATH_HEADER) ?? '/';
    if (!caller) redirect(path === '/' ? '/sign-in' : `/sign-in?next=${encodeURIComponent(path)}`);
    const params = Object.fromEntries(
      Object.entries(await props.params).map(([name, part]) => [name, decodeURIComponent(part)]),
    );
    if (Object.values(params).some((part) => /\p{Cc}/u.test(part))) notFound();
    const voice = await currentVoice();
    const query = withInstants(queryOf(await props.searchParams), voice.timeZone);
    const attempt = async (): Promise<ReactNode> =>
      render({ ...servicesFor(requireCaller(caller, needs)), voice, params, query });
    const content = await attempt().catch(explain);
    if (content instanceof Error)
      return content.code === 'not-found' ? notFound() : <Problem reason={phraseOf(content)} />;
    return (
      <TimeZoneProvider timeZone={voice.timeZone}>
        <main className={className}>{content}</main>
      </TimeZoneProvider>
    );
  };
}
