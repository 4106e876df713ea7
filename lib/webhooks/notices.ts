import { randomUUID } from 'node:crypto';
import { findingsOf } from '../quality/findings/findings';
import { alarmOf, fixtureHealth } from '../quality/fixtures/health';
import { settled } from '../quality/line';
import { grouped } from '../quality/summaries/facts';
import { talliesOf } from '../quality/summaries/tallies';
import { commit, takeTurn, type Database } from '../records/database';

/** A station's own process does this, so it searches fewer runs than the page does. */
const MOST_RUNS = 5000;

interface Notice {
  type: 'finding.found' | 'fixture.alarm';
  subject: string;
  /** It is not told again if it has been since this time. */
  since: Date;
  data: object;
}

async function noticesOf(database: Database, source: 'real' | 'simulated'): Promise<Notice[]> {
  const { findings } = await findingsOf(database, { source }, MOST_RUNS);
  const selection = await settled(database, { source });
  const fixtures = await fixtureHealth(database, selection, await talliesOf(database, selection, 0));
  return [
    ...findings.map(({ messagePhrase: _phrase, ...data }): Notice => {
      const { from: _from, to: _to, only: _only, ...suspect } = data.filter;
      return {
        type: 'finding.found',
        subject: `${data.symptom} ${JSON.stringify(suspect)}`,
        since: new Date(data.since),
        data,
      };
    }),
    ...fixtures.filter(alarmOf).map((data): Notice => ({
      type: 'fixture.alarm',
      subject: `alarm ${data.fixture} ${data.recipe} ${data.version}`,
      since: new Date(0),
      data,
    })),
  ];
}

/** Puts each finding and alarm that a webhook wants, and has not had, into its outbox. Any number of stations may do so at once. */
export async function queueNotices(database: Database, simulatedToo: boolean): Promise<void> {
  const where = { findings: true, removedAt: null, simulated: simulatedToo ? undefined : false };
  for (const webhooks of grouped(await database.prisma.webhook.findMany({ where }), ({ simulated }) => simulated)) {
    const notices = await noticesOf(database, webhooks[0].simulated ? 'simulated' : 'real');
    await commit(database, async (transaction) => {
      await takeTurn(transaction, 'notices');
      for (const { id: webhookId } of webhooks)
        for (const { type, subject, since, data } of notices) {
          if (await transaction.notice.count({ where: { webhookId, subject, createdAt: { gte: since } } })) continue;
          const body = { type, timestamp: new Date().toISOString(), data };
          await transaction.notice.create({ data: { id: randomUUID(), webhookId, subject, body } });
        }
    });
  }
}
