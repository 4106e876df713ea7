import type { ReactNode } from 'react';
import type { Webhook } from '@/lib/webhooks/webhooks';
import { ApiForm } from '../ui/api-form';
import { SimulatedBadge } from '../ui/badges';
import { Card, Field, Table } from '../ui/layout';

export function WebhooksCard({ webhooks, simulated }: { webhooks: Webhook[]; simulated: boolean }): ReactNode {
  const rows = webhooks.map(({ id, url, delivered, waiting, problem, ...webhook }) => [
    <>
      {url} <SimulatedBadge simulated={webhook.simulated} />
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
      <ApiForm path="/webhooks" fixed={{ simulated }} button="Add the webhook">
        <Field label="Address">
          <input name="url" type="url" required maxLength={200} size={50} />
        </Field>
      </ApiForm>
    </Card>
  );
}
