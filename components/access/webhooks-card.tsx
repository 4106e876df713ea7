import type { ReactNode } from 'react';
import type { Webhook } from '@/lib/webhooks/webhooks';
import { ApiForm } from '../ui/api-form';
import { Card, Field, Table } from '../ui/layout';
import { SimulatedBadge } from '../ui/simulated';

export function WebhooksCard({ webhooks, simulated }: { webhooks: Webhook[]; simulated: boolean }): ReactNode {
  const rows = webhooks.map(({ id, url, delivered, waiting, problem, ...webhook }) => [
    <>
      {url} {webhook.findings && <span className="badge">with findings</span>}{' '}
      <SimulatedBadge simulated={webhook.simulated} />
    </>,
    delivered,
    waiting,
    problem,
    <ApiForm
      key="remove"
      method="DELETE"
      path={`/webhooks/${id}`}
      button="Remove"
      confirm={`Stop sending to ${url}? ${waiting} waiting runs will never reach it.`}
    />,
  ]);
  return (
    <Card
      title="Webhooks"
      about={`One added here gets every ${simulated ? 'simulated' : 'real'} run that finishes afterwards, signed, and is tried until it takes it.`}
    >
      {rows.length > 0 && (
        <Table label="Webhooks" headings={['Address', '#Delivered', '#Waiting', 'Problem', 'State']} rows={rows} />
      )}
      <h3>Add a webhook</h3>
      <ApiForm path="/webhooks" fixed={{ simulated }} flag="findings" button="Add the webhook">
        <Field label="Address">
          <input name="url" type="url" required maxLength={200} size={50} />
        </Field>
        <label className="tick">
          <input type="checkbox" name="findings" /> Findings and fixture alarms too
        </label>
      </ApiForm>
    </Card>
  );
}
