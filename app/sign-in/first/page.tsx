import type { ReactNode } from 'react';
import { FirstAdministrator } from '@/components/access/first-administrator';
import { Card } from '@/components/ui/layout';

export const metadata = { title: 'Set up' };

export default function FirstPage(): ReactNode {
  return (
    <main className="page sign-in">
      <Card title="Make the administrator" about="This link works once. The administrator then adds everybody else.">
        <FirstAdministrator />
      </Card>
    </main>
  );
}
