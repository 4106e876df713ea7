import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Navigation } from '@/components/navigation/navigation';
import { StrayScans } from '@/components/station/stray-scans';
import { LanguageProvider } from '@/components/ui/language';
import { SimulatedThroughout } from '@/components/ui/simulated';
import { currentCaller, currentVoice, languageNames } from '@/components/ui/visitor';
import { may } from '@/lib/roles/roles';
import { services } from '@/lib/services';
import '@fontsource-variable/inter';
import './base.css';
import './navigation.css';
import './controls.css';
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
          <SimulatedThroughout is={caller?.simulated ?? false}>
            <Navigation caller={caller} languages={languageNames()} hasRig={services().rig !== null} />
            {caller && may(caller, 'operate') && services().rig !== null && <StrayScans />}
            {children}
          </SimulatedThroughout>{' '}
        </LanguageProvider>
      </body>
    </html>
  );
}
