'use client';

import { useState, type FormEvent, type ReactNode } from 'react';
import { FORMAT_TITLES } from '@/lib/exports/names';
import { requestApi, useAction } from '../ui/api';
import { Field } from '../ui/layout';
import { Alert } from '../ui/problem';

export function ExportForm(): ReactNode {
  const { busy, problem, run } = useAction();
  const [warning, setWarning] = useState('');
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const fields = [...new FormData(event.currentTarget)].filter(([, value]) => value !== '');
    setWarning('');
    run(async () => {
      const response = await requestApi('POST', '/exports', Object.fromEntries(fields));
      const download = /filename="(.*)"/.exec(response.headers.get('content-disposition') ?? '')?.[1];
      const link = Object.assign(document.createElement('a'), {
        href: URL.createObjectURL(await response.blob()),
        download,
      });
      link.click();
      URL.revokeObjectURL(link.href);
      setWarning(decodeURIComponent(response.headers.get('plumbline-warning') ?? ''));
    });
  };
  return (
    <form onSubmit={submit} style={{ display: 'grid', gap: 10 }}>
      <Field label="Serials, one or many, as you have them">
        <textarea name="serial" rows={8} required className="mono" spellCheck={false} />
      </Field>
      <div className="row">
        <Field label="Format">
          <select name="format">
            {Object.entries(FORMAT_TITLES).map(([name, title]) => (
              <option key={name} value={name}>
                {title}
              </option>
            ))}
          </select>
        </Field>
        <Field label="Runs">
          <select name="outcome">
            <option value="">every attempt</option>
            <option value="pass">those that passed</option>
          </select>
        </Field>
        <label className="tick">
          <input type="checkbox" name="compact" value="true" /> Leave empty columns out of a CSV
        </label>
        <button className="primary" disabled={busy}>
          Export
        </button>
      </div>
      <Alert>{problem ?? warning}</Alert>
    </form>
  );
}
