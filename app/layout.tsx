import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { StrayScans } from '@/components/station/stray-scans';
import { LanguageProvider } from '@/components/ui/language';
import { Navigation } from '@/components/ui/navigation';
import { currentCaller, currentVoice, languageNames } from '@/components/ui/visitor';
import { may } from '@/lib/access/roles';
import { services } from '@/lib/services';
import './base.css';
import './pages.css';

export const dynamic = 'force-dynamic';
export const metadata: Metadata = { title: { default: 'Plumbline', template: '%s · Plumbline' }, icons: '/icon.svg' };

export default async function Layout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const { language } = await currentVoice();
  const caller = await currentCaller().catch(() => null);
  return (
    <html lang={language}>
      <body>
        <LanguageProvider language={language} catalogue={services().catalogues.get(language) ?? {}}>
          <Navigation caller={caller} languages={languageNames()} hasRig={services().rig !== null} />
          {caller && may(caller, 'operate') && services().rig !== null && <StrayScans />}
          {children}
        </LanguageProvider>
      </body>
    </html>
  );
}
