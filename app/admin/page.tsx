import { TokensCard } from '@/components/access/tokens-card';
import { UsersCard } from '@/components/access/users-card';
import { WebhooksCard } from '@/components/access/webhooks-card';
import { page } from '@/components/ui/page';
import { titled } from '@/components/ui/visitor';
import { listTokens } from '@/lib/access/tokens';
import { listUsers } from '@/lib/access/users';
import { listWebhooks } from '@/lib/webhooks/webhooks';

export const generateMetadata = titled('navigation.admin');

export default page('administer', async ({ database, caller, station }) => (
  <>
    <h1>Administration</h1>
    <UsersCard users={await listUsers(database, caller)} />
    <TokensCard tokens={await listTokens(database, caller)} />
    <WebhooksCard webhooks={await listWebhooks(database, caller)} simulated={station?.simulated ?? false} />
  </>
));
