'use client';

import { useRouter } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import { descriptionSchema } from '@/hardware/sensors/described/flaws';
import { parseOrRefuse } from '@/lib/core/errors';
import type { StoredDescription } from '@/lib/records/sensors/find';
import { callApi, readJsonFile, useAction } from '../ui/api';
import { Field } from '../ui/layout';
import { Alert } from '../ui/problem';

export function ImportDescription(): ReactNode {
  const router = useRouter();
  const { busy, problem, run } = useAction();
  const [saved, setSaved] = useState<StoredDescription | null>(null);
  const load = (input: HTMLInputElement): void =>
    run(async () => {
      const [file] = input.files ?? [];
      setSaved(null);
      if (!file) return;
      const given = await readJsonFile(file).finally(() => (input.value = ''));
      setSaved(
        await callApi<StoredDescription>('POST', '/sensors', parseOrRefuse(descriptionSchema, given, file.name)),
      );
      router.refresh();
    });
  return (
    <>
      <Field label="Import a description">
        <input type="file" accept=".json" disabled={busy} onChange={({ target }) => load(target)} />
      </Field>
      <Alert>{problem}</Alert>
      {saved && (
        <p role="status">
          This is version {saved.version} of {saved.name}. Choose it in a recipe whose sensor is of the type
          “described”.
        </p>
      )}
    </>
  );
}
