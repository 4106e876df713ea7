import type { ReactNode } from 'react';
import type { User } from '@/lib/access/user';
import { ROLE_TITLES, ROLES, type Role } from '@/lib/roles/roles';
import { ApiForm } from '../ui/api-form';
import { Card, Field, Table } from '../ui/layout';
import { SimulatedBadge } from '../ui/simulated';

function SignInFields({ role, required }: { role: Role; required?: boolean }): ReactNode {
  return (
    <>
      <Field label="Role">
        <select name="role" key={role} defaultValue={role}>
          {ROLES.map((one) => (
            <option key={one} value={one}>
              {ROLE_TITLES[one]}
            </option>
          ))}
        </select>
      </Field>
      <Field label={required ? 'PIN or password' : 'New PIN or password'}>
        <input name="password" type="password" required={required} autoComplete="new-password" size={14} />
      </Field>
      <Field label={required ? 'Badge or user name' : 'New badge or user name'}>
        <input name="username" required={required} maxLength={64} autoComplete="off" size={16} />
      </Field>
    </>
  );
}

export function UsersCard({ users }: { users: User[] }): ReactNode {
  const rows = users.map(({ id, name, username, role, active, simulated }) => [
    <>
      {name} <SimulatedBadge simulated={simulated} /> {!active && <span className="badge fail">disabled</span>}
    </>,
    username,
    ROLE_TITLES[role],
    <details key="change">
      <summary>Change</summary>
      <ApiForm
        method="PATCH"
        path={`/users/${id}`}
        button="Save"
        done={{
          role: `Saved. ${name} is signed out.`,
          password: 'The new PIN or password works at once, and earlier wrong tries are forgotten.',
        }}
      >
        <SignInFields role={role} />
      </ApiForm>
    </details>,
    <ApiForm
      key="active"
      method="PATCH"
      path={`/users/${id}`}
      fixed={{ active: !active }}
      button={active ? 'Disable' : 'Enable'}
    />,
  ]);
  return (
    <Card
      title="Users"
      about="An operator has a badge, which you can scan into the last box, and a PIN of 4 to 12 digits. The others have a password of 10 characters or more. Records name users, so none is ever deleted."
    >
      <Table label="Users" headings={['Name', 'Badge or user name', 'Role', 'Sign-in', 'Access']} rows={rows} />
      <h3>Add a user</h3>
      <ApiForm path="/users" button="Add the user">
        <Field label="Name">
          <input name="name" required maxLength={64} />
        </Field>
        <SignInFields role="operator" required />
      </ApiForm>
    </Card>
  );
}
