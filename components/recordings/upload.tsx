'use client';

import { useState, type ReactNode } from 'react';
import { sum } from '@/lib/calibration/maths/statistics';
import { PlumblineError } from '@/lib/core/errors';
import { counted } from '@/lib/core/voice';
import type { Comparison } from '@/lib/recordings/compare';
import { MAX_UPLOAD_BYTES, tooLarge } from '@/lib/recordings/limits';
import type { Preview } from '@/lib/recordings/preview';
import { recordingsAmong } from '@/lib/recordings/reading/folder';
import { callApi, useAction } from '../ui/api';
import { Card, Field } from '../ui/layout';
import { Alert } from '../ui/problem';
import { ColumnsForm } from './columns-form';
import { FitResult } from './fit-result';
import { inPageWords } from './page-words';

const ofFolder = (files: File[]): File[] =>
  recordingsAmong(files.map(({ name }) => name)).flatMap((name) => files.find((file) => file.name === name) ?? []);

/** The files that were dropped, or the recordings in the folder that was. */
async function dropped({ items, files }: DataTransfer): Promise<File[]> {
  const entry = items[0]?.webkitGetAsEntry();
  if (!entry?.isDirectory) return [...files];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: File[] = [];
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return ofFolder(found);
    for (const one of entries.filter(({ isFile }) => isFile))
      found.push(await new Promise((resolve, reject) => (one as FileSystemFileEntry).file(resolve, reject)));
  }
}

export function RecordingUpload(): ReactNode {
  const { busy, problem, run } = useAction();
  const [opened, setOpened] = useState<{ name: string; files: File[]; preview: Preview } | null>(null);
  const [comparison, setComparison] = useState<Comparison | null>(null);

  const open = (chosen: File[] | Promise<File[]>): void => {
    setOpened(null);
    setComparison(null);
    run(async () => {
      const files = await chosen;
      if (files.length === 0) throw new PlumblineError('bad-input', 'There is no recording among those files.');
      const name = files[0].name + (files.length > 1 ? ` and ${counted(files.length - 1, 'more file')}` : '');
      if (sum(files.map(({ size }) => size)) > MAX_UPLOAD_BYTES)
        throw tooLarge(name, MAX_UPLOAD_BYTES, 'Use plumbline fit.');
      setOpened({ name, files, preview: await callApi<Preview>('POST', '/recordings/columns', files[0]) });
    });
  };
  const fit = (query: URLSearchParams): void => {
    const form = new FormData();
    for (const file of opened?.files ?? []) form.append('file', file, file.name);
    setComparison(null);
    run(async () => setComparison(await callApi<Comparison>('POST', `/recordings/fit?${query.toString()}`, form)));
  };

  return (
    <>
      <Card>
        <label
          className="drop"
          onDragOver={(event) => event.preventDefault()}
          onDrop={(event) => {
            event.preventDefault();
            open(dropped(event.dataTransfer));
          }}
        >
          <strong>Drop a recording here</strong>
          <span className="muted">
            A logger&apos;s text, CSV, JSON lines or xlsx. Several files, or a folder, are one recording. Nothing is
            stored.
          </span>
          <input type="file" multiple onChange={({ target }) => target.files?.length && open([...target.files])} />
        </label>
        <Field label="Or a folder">
          <input
            type="file"
            {...{ webkitdirectory: '' }}
            onChange={({ target }) => target.files?.length && open(ofFolder([...target.files]))}
          />
        </Field>
      </Card>
      {opened && <ColumnsForm name={opened.name} preview={opened.preview} busy={busy} onFit={fit} />}
      {busy && <p role="status">Reading…</p>}
      <Alert>{problem && inPageWords(problem)}</Alert>
      {comparison && <FitResult comparison={comparison} />}
    </>
  );
}
