'use client';

import { useState, type FormEvent, type ReactNode } from 'react';
import type { Port } from '@/hardware/discover';
import type { Findings } from '@/lib/setup/probe';
import { callApi, fieldsOf, useAction } from '../ui/api';
import { Card, Field, options, Table } from '../ui/layout';
import { Alert } from '../ui/problem';
import { RigForm } from './rig-form';

export function RigSetup({
  ports,
  types,
  simulated,
}: {
  ports: Port[];
  types: string[];
  simulated: boolean;
}): ReactNode {
  const { busy, problem, run } = useAction();
  const [findings, setFindings] = useState<Findings | null>(null);
  const find = (event: FormEvent<HTMLFormElement>): void => {
    const wanted = fieldsOf(event);
    setFindings(null);
    run(async () => setFindings(await callApi<Findings>('POST', '/rig/probe', wanted)));
  };
  return (
    <>
      {simulated && (
        <Alert>
          A simulated account can set up the simulator only. For real parts, start with <code>--no-rig</code> and open
          the link that is printed.
        </Alert>
      )}
      <Card title="1. Find the adapter" about="Plug it in, with a unit in the socket. Nothing is written to the unit.">
        {ports.length > 0 ? (
          <Table
            label="Ports"
            headings={['Port', 'May be']}
            rows={ports.map(({ path, likely }) => [path, likely ?? 'something else'])}
          />
        ) : (
          <p>No USB serial port is listed. Plug the adapter in and reload, or type its port.</p>
        )}
        <form className="row" onSubmit={find}>
          <Field label="Port">
            <input name="port" list="ports" size={40} placeholder="every likely one" />
          </Field>
          <datalist id="ports">{options(ports.map(({ path }) => path))}</datalist>
          <Field label="Adapter">
            <select name="type">
              <option value="">try each</option>
              {options(types)}
            </select>
          </Field>
          <button className="primary" disabled={busy}>
            {busy ? 'Looking…' : 'Find'}
          </button>
        </form>
        <Alert>{findings?.ports.length === 0 ? "No port has an adapter's USB ids. Name one." : problem}</Alert>
      </Card>
      {findings?.ports.map(({ port, found, advice, parts }) => (
        <Card key={port} title={`2. On ${port}`} about={`${found}.`}>
          <Alert>{advice}</Alert>
          {parts.length > 0 && (
            <Table
              label={`Parts on ${port}`}
              headings={['Address', 'Likely part', 'Multiplexer channel']}
              rows={parts.map(({ address, likely, channel }) => [address, likely ?? 'unknown', channel])}
            />
          )}
        </Card>
      ))}
      {findings && findings.sockets.length > 0 && <RigForm sockets={findings.sockets as object[]} />}
    </>
  );
}
