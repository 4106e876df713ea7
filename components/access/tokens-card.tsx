import type { ReactNode } from 'react';
import { tokenScopeSchema, type Token } from '@/lib/access/tokens';
import { SCOPES } from '@/lib/roles/roles';
import { ApiForm } from '../ui/api-form';
import { Card, Field, Table } from '../ui/layout';
import { SimulatedBadge } from '../ui/simulated';
import { Time } from '../ui/time';

export function TokensCard({ tokens }: { tokens: Token[] }): ReactNode {
  const rows = tokens.map(({ id, name, scopes, simulated, createdAt, createdBy, revoked }) => [
    <>
      {name} <SimulatedBadge simulated={simulated} />
    </>,
    scopes.join(', '),
    <Time key="at" at={createdAt} />,
    createdBy,
    revoked ? (
      'Revoked'
    ) : (
      <ApiForm
        key="revoke"
        method="DELETE"
        path={`/tokens/${id}`}
        button="Revoke"
        confirm={`Revoke ${name} for good?`}
      />
    ),
  ]);
  return (
    <Card title="API tokens" about="For other systems, which send the header “Authorization: Bearer” and the token.">
      {rows.length > 0 && <Table label="Tokens" headings={['Name', 'Scopes', 'Made', 'By', 'State']} rows={rows} />}
      <h3>Make a token</h3>
      <ApiForm path="/tokens" list="scopes" button="Make the token">
        <Field label="For which system">
          <input name="name" required maxLength={64} placeholder="mes" size={14} />
        </Field>
        {tokenScopeSchema.options.map((scope) => (
          <label key={scope} className="tick" title={`It may ${SCOPES[scope]}`}>
            <input type="checkbox" name="scopes" value={scope} defaultChecked={scope === 'read'} /> {scope}
          </label>
        ))}
      </ApiForm>
    </Card>
  );
}
