'use client';

import { useRouter } from 'next/navigation';
import type { FormEvent, ReactNode } from 'react';
import type { AnyRecipe } from '@/lib/recipes/recipe';
import type { StoredRecipe } from '@/lib/records/recipes/find';
import { callApi, fieldsOf, useAction } from '../ui/api';
import { Field } from '../ui/layout';
import { Alert } from '../ui/problem';

export function StartProduct({ recipes }: { recipes: Pick<AnyRecipe, 'name' | 'description'>[] }): ReactNode {
  const router = useRouter();
  const { busy, problem, run } = useAction();
  const start = (event: FormEvent<HTMLFormElement>): void => {
    const fields = fieldsOf(event);
    run(async () => router.push(`/products/${(await callApi<StoredRecipe>('POST', '/products', fields)).name}`));
  };
  return (
    <form method="post" onSubmit={start}>
      <div className="row">
        <Field label="Name">
          <input name="name" required maxLength={64} placeholder="my-board" />
        </Field>
        <Field label="Description">
          <input name="description" maxLength={200} size={30} />
        </Field>
        <Field label="Start from the nearest sensor">
          <select name="like" defaultValue="lsm6dso-cube" style={{ width: '30rem' }}>
            {recipes.map(({ name, description }) => (
              <option key={name} value={name}>
                {name}: {description}
              </option>
            ))}
          </select>
        </Field>
        <button className="primary" disabled={busy}>
          Start
        </button>
      </div>
      <Alert>{problem}</Alert>
    </form>
  );
}
