import { ExportForm } from '@/components/runs/export-form';
import { Card } from '@/components/ui/layout';
import { Link } from '@/components/ui/link';
import { page } from '@/components/ui/page';
import { titled } from '@/components/ui/visitor';

export const generateMetadata = titled('navigation.exports');

export default page('export', () => (
  <>
    <h1>Exports</h1>
    <Card title="By serial">
      <ExportForm />
    </Card>
    <Card title="By time, lot, recipe or station">
      <p>
        Filter the <Link href="/runs">runs</Link>, and use the links above the list. For scripts there are{' '}
        <code>plumbline export</code> and <a href="/api/v1/openapi.json">the API</a>.
      </p>
    </Card>
  </>
));
