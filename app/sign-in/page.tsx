import type { ReactNode } from 'react';
import { SignIn } from '@/components/access/sign-in';
import { titled } from '@/components/ui/visitor';
import { services } from '@/lib/services';

export const generateMetadata = titled('access.sign');

export default async function SignInPage(props: { searchParams: Promise<{ next?: unknown }> }): Promise<ReactNode> {
  const { next } = await props.searchParams;
  const { gate, station } = services();
  // Only a path of this station, or a link could send a signed-in user anywhere.
  const wanted = typeof next === 'string' && /^\/(?![/\\])[!-~]*$/.test(next) ? next : null;
  return (
    <main className="page sign-in">
      <SignIn oneClick={gate.oneClick} next={wanted} home={station ? '/' : '/line'} />
    </main>
  );
}
