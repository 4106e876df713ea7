import fs from 'node:fs';
import http from 'node:http';
import { afterAll, expect, test } from 'vitest';
import { Link } from '@/benchmarks/link';
import { scratchFolder, signedIn, startStation } from '@/test/command';
import { emptyDatabaseUrl } from '@/test/database';

const data = scratchFolder();
const link = await Link.open(await emptyDatabaseUrl());
const { url, stop, output } = await startStation(['--data', data], { DATABASE_URL: link.url });
const call = await signedIn(url, { role: 'administrator' });
afterAll(async () => {
  await stop();
  link.close();
  fs.rmSync(data, { recursive: true });
});

test('health answers 200', async () => {
  expect(await call('GET', '/health')).toMatchObject({ status: 200, body: { status: 'ok', database: true } });
});

test('the OpenAPI description has every route on disk, with its schemas', async () => {
  const { paths } = (await call('GET', '/openapi.json')).body;
  const onDisk = fs
    .readdirSync('app/api/v1', { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => file.endsWith('/route.ts') && !file.includes('...'));
  expect(Object.keys(paths).sort()).toEqual(
    onDisk.map((file) => `/api/v1/${file.slice(0, -9).replace(/\[(\w+)\]/g, '{$1}')}`).sort(),
  );
  expect(
    paths['/api/v1/runs'].get.responses[200].content['application/json'].schema.properties.runs.items.required,
  ).toContain('serial');
  expect(paths['/api/v1/line'].get.parameters.map(({ name }) => name)).toContain('lot');
});

test.each([
  ['GET', '/nothing', undefined, 404, 'not-found'],
  ['DELETE', '/runs', undefined, 405, 'bad-input'],
  ['GET', '/runs/1', undefined, 404, 'not-found'],
  ['GET', '/recipes/a%00b', undefined, 404, 'not-found'],
  ['GET', '/runs?serail=A', undefined, 400, 'bad-input'],
  ['GET', '/line?from=2026-02-01&to=2026-01-01', undefined, 400, 'bad-input'],
  ['GET', '/runs?limit=0', undefined, 400, 'bad-input'],
  ['GET', '/runs?lot=%00', undefined, 400, 'bad-input'],
  ['GET', '/line?from=yesterday', undefined, 400, 'bad-input'],
  ['GET', '/exports?format=csv&serail=A', undefined, 400, 'bad-input'],
  ['GET', '/exports?format=csv&serial=NOBODY', undefined, 404, 'not-found'],
  ['GET', '/exports?format=pdf', undefined, 404, 'not-found'],
  ['POST', '/sockets/1/scan', undefined, 400, 'bad-input'],
  ['POST', '/sockets/9/scan', { serial: 'A' }, 404, 'not-found'],
  ['POST', '/sockets/1/scan', { serial: 'A'.repeat(2 ** 20) }, 413, 'too-large'],
  ['POST', '/sockets/1/commands', { type: 'lock', activity: 'a', step: 1 }, 409, 'conflict'],
  ['POST', '/dispositions', { scope: 'unit', subject: 'A', state: 'hold', reason: ' ' }, 400, 'bad-input'],
])('%s %s is refused in the one error shape', async (method, route, body, status, code) => {
  expect(await call(method, route, body)).toEqual({
    status,
    body: {
      error: { code, message: expect.any(String), phrase: expect.objectContaining({ key: expect.any(String) }) },
    },
  });
});

test('another site can start nothing', async () => {
  const status = (headers) =>
    new Promise((resolve) =>
      http
        .request(
          `${url}/api/v1/sockets/1/scan`,
          { method: 'POST', headers: { ...call.headers, ...headers } },
          (response) => resolve(response.resume().statusCode),
        )
        .end('{"serial":"A"}'),
    );
  const others = [
    { origin: 'https://elsewhere.example' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'same-site' },
    { host: 'elsewhere.example' },
  ];
  expect(await Promise.all(others.map(status))).toEqual(others.map(() => 403));
  expect((await call('GET', '/runs')).body).toEqual({ runs: [], next: null });
});

test('a page has a content security policy, and every script on it has its nonce', async () => {
  const response = await fetch(`${url}/sign-in`);
  const policy = response.headers.get('content-security-policy');
  expect(policy).toMatch(/^default-src 'self'; script-src 'self' 'nonce-[^']+';.*frame-ancestors 'none'/);
  const scripts = (await response.text()).match(/<script[^>]*>/g);
  expect(scripts.filter((tag) => !tag.includes(`nonce="${/nonce-([^']+)/.exec(policy)[1]}"`))).toEqual([]);
});

test('a run is logged as JSON, and counted in the metrics', async () => {
  const { activity } = (await call('POST', '/sockets/1/scan', { serial: 'LOG-1' })).body;
  await call('POST', '/sockets/1/commands', { type: 'abort', activity: activity.id });
  await expect.poll(output, { timeout: 30_000 }).toContain('run ended');
  expect(JSON.parse(output().match(/^.*run ended.*$/m)[0])).toMatchObject({
    level: 'info',
    serial: 'LOG-1',
    operator: 'Simulated administrator',
    outcome: 'aborted',
  });
  const metrics = await (await call.send('GET', '/metrics')).text();
  expect(metrics).toMatch(/^plumbline_runs_total\{.*socket="1".*outcome="aborted"\} 1$/m);
  expect(metrics).toMatch(/^plumbline_database_up 1$/m);
});

test("the plant's zone reaches the pages of both processes, outlives a new name, and is not needed in an outage", async () => {
  const pageAt = async (path, headers = call.headers) => (await fetch(url + path, { headers })).text();
  const setZone = async (timeZone, simulated) => (await call('PUT', '/settings/zone', { timeZone, simulated })).status;
  expect([await setZone('BST', true), await setZone('Asia/Tokyo'), await setZone('Asia/Tokyo', true)]).toEqual([
    400, 403, 200,
  ]);
  expect((await call('PUT', '/settings/plant', { name: 'North', logo: null, simulated: true })).status).toBe(200);
  expect(await pageAt('/plant')).toContain('UTC+9');
  expect(await pageAt('/runs?from=2026-03-01')).toContain('from=2026-02-28T15%3A00');
  expect((await call('GET', '/line?from=2026-03-01')).body).toMatchObject({
    from: new Date(2026, 2, 1).toISOString(),
    timeZone: 'Asia/Tokyo',
  });

  link.cut('reset');
  expect((await call('GET', '/runs')).status).toBe(503);
  expect(await pageAt('/')).toContain('<main class="station">');
  for (const headers of [call.headers, {}]) expect(await pageAt('/sign-in', headers)).toContain('<form');
  link.mend();
});
