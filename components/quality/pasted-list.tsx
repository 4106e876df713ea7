'use client';

import { useState, type ReactNode } from 'react';
import { useVoice } from '#voice';
import { Card, Field } from '../ui/layout';
import { BulkDialog } from './bulk-dialog';

export function PastedList({ source }: { source: string }): ReactNode {
  const { say } = useVoice();
  const [serial, setSerial] = useState('');
  return (
    <Card title={say('bulk.list')}>
      <Field label={say('bulk.paste')}>
        <textarea
          rows={3}
          className="mono"
          spellCheck={false}
          value={serial}
          onChange={({ target }) => setSerial(target.value)}
        />
      </Field>
      <div className="row actions">
        {(['hold', 'released'] as const).map((state) => (
          <BulkDialog key={state} filter={{ serial, source }} state={state} disabled={serial.trim() === ''} />
        ))}
      </div>
    </Card>
  );
}
