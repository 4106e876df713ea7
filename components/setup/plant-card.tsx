'use client';

import { useRouter } from 'next/navigation';
import { useState, type FormEvent, type ReactNode } from 'react';
import type { SettingOf } from '@/lib/records/settings/settings';
import { callApi, fieldsOf, useAction } from '../ui/api';
import { Card, Field } from '../ui/layout';
import { Alert } from '../ui/problem';

const dataUrlOf = (file: File): Promise<string> =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(new Error(`${file.name} cannot be read.`));
    reader.readAsDataURL(file);
  });

export function PlantCard({ plant, simulated }: { plant: SettingOf<'plant'>; simulated: boolean }): ReactNode {
  const router = useRouter();
  const { busy, problem, run } = useAction();
  const [saved, setSaved] = useState(false);
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    const { name, picture, remove } = fieldsOf(event);
    setSaved(false);
    run(async () => {
      const logo = picture instanceof File && picture.size > 0 ? await dataUrlOf(picture) : remove ? null : plant.logo;
      await callApi('PUT', '/settings/plant', { name, logo, simulated });
      setSaved(true);
      router.refresh();
    });
  };
  return (
    <Card title="On certificates">
      <form className="row" onSubmit={submit}>
        <Field label="The plant’s name">
          <input name="name" defaultValue={plant.name} maxLength={80} size={30} />
        </Field>
        <Field label="Logo, PNG or JPEG">
          <input name="picture" type="file" accept="image/png,image/jpeg" />
        </Field>
        {plant.logo && (
          <label className="tick">
            <img src={plant.logo} alt="The logo in use" height={28} /> <input name="remove" type="checkbox" /> Remove it
          </label>
        )}
        <button disabled={busy}>Save for certificates</button>
        {saved && <span role="status">Saved.</span>}
      </form>
      <Alert>{problem}</Alert>
    </Card>
  );
}
