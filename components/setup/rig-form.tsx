import { useState, type FormEvent, type ReactNode } from 'react';
import { callApi, fieldsOf, useAction } from '../ui/api';
import { Card, Field } from '../ui/layout';
import { Alert } from '../ui/problem';

export function RigForm({ sockets }: { sockets: object[] }): ReactNode {
  const { busy, problem, run } = useAction();
  const [saved, setSaved] = useState<{ file: string; rig: object } | null>(null);
  const save = (event: FormEvent<HTMLFormElement>): void => {
    const { station, fixture, latitudeDeg, heightM = 0 } = fieldsOf(event);
    const gravity = latitudeDeg && { latitudeDeg: Number(latitudeDeg), heightM: Number(heightM) };
    const rig = { format: 1, station, gravity, sockets: sockets.map((socket) => ({ ...socket, fixture })) };
    setSaved(null);
    run(async () => setSaved({ ...(await callApi<{ file: string }>('PUT', '/rig', rig)), rig }));
  };
  return (
    <Card
      title="3. Write the rig file"
      about="Each name must be the only one in the plant. The place gives local gravity."
    >
      <form className="row" onSubmit={save}>
        <Field label="Station name">
          <input name="station" required placeholder="line-1" />
        </Field>
        <Field label="Fixture name">
          <input name="fixture" required placeholder="cube-a" />
        </Field>
        <Field label="Latitude, °">
          <input name="latitudeDeg" type="number" step="any" min={-90} max={90} />
        </Field>
        <Field label="Height, m">
          <input name="heightM" placeholder="0" type="number" step="any" />
        </Field>
        <button className="primary" disabled={busy}>
          Write
        </button>
      </form>
      <Alert>{problem?.replace('The request', 'The rig')}</Alert>
      {saved && (
        <>
          <p role="status">
            Written. Stop the station, and start it with <code>--rig {saved.file}</code>. Add a positioner, a chamber or
            a programmer in that file.
          </p>
          <pre>{JSON.stringify(saved.rig, null, 2)}</pre>
        </>
      )}
    </Card>
  );
}
