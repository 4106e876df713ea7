import { once } from 'node:events';
import http from 'node:http';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { expect, onTestFinished, test } from 'vitest';
import { testDatabase } from '@/test/database';
import { testStation } from '@/test/station';
import { COMMAND_LINE } from '../roles/roles';
import { Courier } from './deliver';
import { addWebhook, listWebhooks, newWebhookSchema, removeWebhook } from './webhooks';

const database = await testDatabase();

test('a receiver that is away, then broken, then forgetful gets every run, signed, under one key each', async () => {
  const received = [];
  const answers = [];
  const receiver = http.createServer(async (request, response) => {
    received.push({
      key: request.headers['webhook-id'],
      ...new Webhook(secret).verify(await text(request), request.headers),
    });
    const answer = answers.shift() ?? 204;
    if (answer === 'hang up') response.destroy();
    else response.writeHead(answer, { location: '/elsewhere' }).end();
  });
  onTestFinished(() => receiver.close());
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  const { port } = receiver.address();
  await once(receiver.close(), 'close');
  const url = `http://127.0.0.1:${port}/runs`;
  const { id, secret } = await addWebhook(database, COMMAND_LINE, { url, simulated: true });
  await addWebhook(database, COMMAND_LINE, { url, simulated: false });

  const { play } = await testStation(database);
  const runs = [(await play()).run];
  for (let i = 0; i < 5; i++) runs.push((await play(undefined, { defect: 'self-test' })).run);
  const stations = [1, 2].map(() => new Courier(database, new AbortController().signal));
  const round = async () => {
    await database.pool.query('UPDATE deliveries SET due_at = now()');
    await Promise.all(stations.map((courier) => courier.deliverDue(true).then(() => courier.finished())));
    return (await listWebhooks(database, COMMAND_LINE))[0];
  };
  expect(await round()).toMatchObject({ waiting: 6, problem: expect.stringContaining('ECONNREFUSED') });

  await once(receiver.listen(port, '127.0.0.1'), 'listening');
  answers.push(500, 302, 'hang up');
  expect(await round()).toMatchObject({ delivered: 0 });
  await round();
  expect(await round()).toMatchObject({ delivered: 6, waiting: 0, problem: null });
  expect(received).toHaveLength(9);
  expect([...new Set(received.map(({ key }) => key))].sort()).toEqual(runs.map(({ runId }) => runId).sort());
  expect(received.find(({ key }) => key === runs[0].runId)).toMatchObject({
    type: 'run.finished',
    data: { locked: true, coefficients: runs[0].coefficients },
  });

  await removeWebhook(database, COMMAND_LINE, id);
  await play(undefined, { defect: 'self-test' });
  await round();
  expect(received).toHaveLength(9);
});

test.each(['file:///etc/hosts', 'mes/runs', 'http://user:secret@127.0.0.1/'])('%s is no webhook', (url) => {
  expect(newWebhookSchema.safeParse({ url }).error.issues[0].message).toMatch(/must start with http/);
});
