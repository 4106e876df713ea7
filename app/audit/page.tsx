import { Card, Empty, Field, options, Table } from '@/components/ui/layout';
import { Link } from '@/components/ui/link';
import { hrefWith } from '@/components/ui/links';
import { page } from '@/components/ui/page';
import { SimulatedBadge } from '@/components/ui/simulated';
import { Time } from '@/components/ui/time';
import { titled } from '@/components/ui/visitor';
import { parseOrRefuse } from '@/lib/core/errors';
import { AUDIT_ACTIONS, auditQuerySchema, listAudit } from '@/lib/records/audit';

export const generateMetadata = titled('navigation.audit');

export default page('audit', async ({ database, caller, query }) => {
  const filter = parseOrRefuse(auditQuerySchema, query, 'The filter');
  const entries = await listAudit(database, caller, filter);
  const rows = entries.map(({ at, actor, action, subject, simulated, detail }) => [
    <Time key="at" at={at} />,
    actor,
    action,
    <>
      {subject} <SimulatedBadge simulated={simulated} />
    </>,
    <span key="detail" className="reason">
      {detail}
    </span>,
  ]);
  return (
    <>
      <h1>Audit log</h1>
      <form className="card row" action="/audit" aria-label="Filter">
        <Field label="Kind">
          <select name="action" defaultValue={filter.action}>
            <option value="">any</option>
            {options(AUDIT_ACTIONS)}
          </select>
        </Field>
        <Field label="Who">
          <input name="actor" defaultValue={filter.actor} />
        </Field>
        <Field label="Serial, lot, recipe or user">
          <input name="subject" defaultValue={filter.subject} />
        </Field>
        <button className="primary">Filter</button>
      </form>
      {rows.length === 0 ? (
        <Empty title="No entries">
          <p>Every lock, and every change to a recipe, survey, disposition or user, is kept here for ever.</p>
        </Empty>
      ) : (
        <Card>
          <Table label="Audit log" headings={['When', 'Who', 'Kind', 'Of', 'What']} rows={rows} />
          {rows.length === filter.limit && (
            <Link href={hrefWith('/audit', query, { before: `${entries.at(-1)?.id}` })}>Older entries</Link>
          )}
        </Card>
      )}
    </>
  );
});
