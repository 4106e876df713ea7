import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Change } from '@/lib/recipes/difference';
import { Table } from '../ui/layout';

export function ChangesTable({ label, changes }: { label: string; changes: Change[] }): ReactNode {
  const { say } = useVoice();
  if (changes.length === 0) return null;
  return (
    <Table
      label={label}
      headings={[say('recipes.setting'), say('recipes.was'), say('screen.now')]}
      rows={changes.map(({ path, from, to }) => [
        <code key="path">{path}</code>,
        from,
        <strong key="to">{to ?? '—'}</strong>,
      ])}
    />
  );
}
