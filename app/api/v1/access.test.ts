import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import https from 'node:https';
import path from 'node:path';
import getPort from 'get-port';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { onPath } from '@/cli/setup/browser.js';
import { builtInRecipe, DEFAULT_RECIPE } from '@/lib/recipes/built-in';
import { findRecipe } from '@/lib/records/recipes/find';
import { client, FIRST_ADMINISTRATOR, scratchFolder, signedIn, startStation } from '@/test/command';
import { testDatabase } from '@/test/database';
import { testStation } from '@/test/station';

// One plant: a simulated station on loopback, and QA's station, which has no rig.

const database = await testDatabase();
const data = scratchFolder();
const start = (...args) => startStation(['--data', data, ...args], { DATABASE_URL: database.url });
const simulator = await start();
const office = await start('--no-rig');
afterAll(async () => {
  await Promise.all([simulator.stop(), office.stop()]);
  fs.rmSync(data, { recursive: true });
});
const admin = await signedIn(office.url, { key: office.key, ...FIRST_ADMINISTRATOR });

const ROLES = { O: 'operator', Q: 'qa', E: 'engineer', A: 'administrator' };
const callers = {};
for (const [letter, role] of Object.entries(ROLES)) callers[letter] = await signedIn(simulator.url, { role });

/** Who may call each route: Operator, QA, Engineer, Administrator, or `*` for anybody at all. */
const ALLOWED = {
  'GET /audit': 'QEA',
  'GET /dispositions': 'OQEA',
  'POST /dispositions': 'QA',
  'POST /dispositions/bulk': 'QA',
  'POST /dispositions/count': 'OQEA',
  'GET /compare': 'OQEA',
  'GET /findings': 'OQEA',
  'GET /search': 'OQEA',
  'GET /shift': 'OQEA',
  'PUT /settings/alarm': 'QA',
  'PUT /settings/offered': 'EA',
  'PUT /settings/plant': 'EA',
  'PUT /settings/zone': 'EA',
  'GET /events': 'OQEA',
  'GET /exports': 'QEA',
  'POST /exports': 'QEA',
  'GET /fixtures': 'OQEA',
  'POST /fixtures': 'QEA',
  'POST /fixtures/learned': 'QEA',
  'POST /fixtures/withdrawals': 'QEA',
  'GET /golden/rules': 'OQEA',
  'POST /golden/rules': 'QA',
  'GET /golden/study': 'OQEA',
  'GET /health': '*',
  'POST /history': 'QEA',
  'GET /line': 'OQEA',
  'GET /metrics': 'EA',
  'GET /openapi.json': 'OQEA',
  'POST /products': 'EA',
  'POST /products/{name}/simulate': 'EA',
  'POST /products/{name}/steps': 'EA',
  'GET /recipes': 'OQEA',
  'POST /recipes': 'EA',
  'GET /recipes/{name}': 'OQEA',
  'POST /recipes/{name}/impact': 'QEA',
  'GET /recipes/{name}/jig': 'OQEA',
  'GET /recipes/{name}/limits': 'QEA',
  'GET /recipes/{name}/proof': 'OQEA',
  'GET /recipes/{name}/release': 'EA',
  'POST /recipes/{name}/release': 'EA',
  'GET /recipes/{name}/struct': 'OQEA',
  'POST /recordings/characterise': 'QEA',
  'POST /recordings/columns': 'QEA',
  'POST /recordings/fit': 'QEA',
  'POST /recordings/samples': 'QEA',
  'POST /retests': 'QA',
  'PUT /rig': 'EA',
  'POST /rig/probe': 'EA',
  'GET /runs': 'OQEA',
  'GET /runs/{id}': 'OQEA',
  'GET /runs/{id}/refit': 'OQEA',
  'GET /sensors': 'OQEA',
  'POST /sensors': 'EA',
  'GET /session': 'OQEA',
  'DELETE /session': 'OQEA',
  'POST /sign-in': '*',
  'POST /sign-in/first': '*',
  'POST /sign-in/simulated': '*',
  'GET /sockets': 'OQEA',
  'POST /sockets/{socket}/commands': 'OQEA',
  'POST /sockets/{socket}/hands': 'OQEA',
  'POST /sockets/{socket}/inspection': 'QEA',
  'POST /sockets/{socket}/scan': 'OQEA',
  'POST /scan': 'OQEA',
  'PUT /sockets/{socket}/setup': 'OQEA',
  'POST /sockets/{socket}/survey': 'QEA',
  'GET /stations': 'OQEA',
  'GET /tokens': 'A',
  'POST /tokens': 'A',
  'DELETE /tokens/{id}': 'A',
  'GET /users': 'A',
  'POST /users': 'A',
  'PATCH /users/{id}': 'A',
  'GET /webhooks': 'A',
  'POST /webhooks': 'A',
  'DELETE /webhooks/{id}': 'A',
};

const filesNamed = (folder, name) =>
  fs
    .readdirSync(folder, { recursive: true })
    .map((file) => `/${file.replaceAll('\\', '/')}`)
    .filter((file) => file.endsWith(`/${name}`) && !file.includes('...'));

describe('every route against every role', () => {
  test('the table has every route on disk', async () => {
    const onDisk = [];
    for (const file of filesNamed('app/api/v1', 'route.ts')) {
      const route = path.posix.dirname(file).replace(/\[(\w+)\]/g, '{$1}');
      onDisk.push(
        ...Object.keys(await import(path.resolve(`app/api/v1${file}`))).map((method) => `${method} ${route}`),
      );
    }
    expect(Object.keys(ALLOWED).sort()).toEqual(onDisk.sort());
  });

  test.each(Object.entries(ALLOWED))('%s is for %s', async (name, allowed) => {
    const [method, route] = name.replace(/\{\w+\}/g, 'none').split(' ');
    const verdict = async (call) => {
      // The query is one that no route takes, so that a call which is let in changes nothing.
      const response = await call.send(method, `${route}?nonsense=1`);
      await response.body.cancel();
      return [401, 403].includes(response.status) ? response.status : 'let in';
    };
    expect(await verdict(client(simulator.url))).toBe(allowed === '*' ? 'let in' : 401);
    for (const [letter, role] of Object.entries(ROLES)) {
      const call = name === 'DELETE /session' ? await signedIn(simulator.url, { role }) : callers[letter];
      expect(await verdict(call), role).toBe(allowed === '*' || allowed.includes(letter) ? 'let in' : 403);
    }
  });

  test('a stranger gets 401 for a wrong route or method too, and every page leads to the sign-in', async () => {
    const stranger = client(simulator.url);
    expect([(await stranger('GET', '/nothing')).status, (await stranger('DELETE', '/runs')).status]).toEqual([
      401, 401,
    ]);
    for (const file of filesNamed('app', 'page.tsx').filter((one) => !one.startsWith('/sign-in'))) {
      const { headers } = await fetch(simulator.url + path.posix.dirname(file), { redirect: 'manual' });
      expect(headers.get('location'), file).toMatch(/^\/sign-in/);
    }
  });
});

async function newUser(role, password) {
  const username = `${role}-${Math.random()}`;
  const { body } = await admin('POST', '/users', { name: username, username, role, password });
  return { id: body.id, name: username, login: { username, password } };
}

describe('signing in', () => {
  test('only a station that offers no one-click accounts prints a set-up link, and it works once', async () => {
    expect(simulator.key).toBeUndefined();
    const again = { key: office.key, name: 'Second', username: 'second', password: 'another password' };
    await expect(signedIn(office.url, again)).rejects.toThrow(/has been used/);
  });

  test('five wrong PINs stop a badge at every station, even with the right PIN', async () => {
    const { login } = await newUser('operator', '2468');
    await signedIn(office.url, { ...login, username: login.username.toUpperCase() });
    const guesses = await Promise.all(
      ['1', '2', '3', '4', '5', '6', '7'].map((password) =>
        client(office.url)('POST', '/sign-in', { ...login, password }),
      ),
    );
    expect(guesses.map(({ status }) => status).sort()).toEqual([401, 401, 401, 401, 401, 429, 429]);
    await expect(signedIn(simulator.url, login)).rejects.toThrow(/Too many tries. Wait 5 min/);
    await database.pool.query("UPDATE sign_in_attempts SET resets_at = now() - interval '1 s'");
    await signedIn(simulator.url, login);
  });

  test('signing out, and being disabled, end a session and its live events at once', async () => {
    const { id, login } = await newUser('qa', 'a long password');
    const first = await signedIn(simulator.url, login);
    const second = await signedIn(simulator.url, login);
    const stolen = client(simulator.url, { ...first.headers });
    await first('DELETE', '/session');
    expect((await stolen('GET', '/runs')).status).toBe(401);
    const events = await second.send('GET', '/events');
    await admin('PATCH', `/users/${id}`, { active: false });
    expect((await second('GET', '/runs')).status).toBe(401);
    expect(await events.text()).toContain('data: ');
    await expect(signedIn(simulator.url, login)).rejects.toThrow(/do not match/);
  });

  test('a weak secret, and the loss of the last administrator, are refused', async () => {
    const user = { name: 'Weak', username: 'weak', role: 'qa', password: '1234' };
    expect((await admin('POST', '/users', user)).body.error.message).toMatch(/at least 10/);
    const { id } = (await admin('GET', '/users')).body.find(({ username }) => username === 'admin');
    expect((await admin('PATCH', `/users/${id}`, { role: 'qa' })).body.error.message).toMatch(/no administrator/);
  });

  test('a token has its scopes and no more, until it is revoked', async () => {
    const { id, secret } = (await admin('POST', '/tokens', { name: 'mes', scopes: ['read'] })).body;
    const mes = client(office.url, { authorization: `Bearer ${secret}` });
    expect([(await mes('GET', '/runs')).status, (await mes('GET', '/exports?format=csv')).status]).toEqual([200, 403]);
    expect(JSON.stringify((await database.pool.query('SELECT * FROM tokens')).rows)).not.toContain(secret);
    await admin('DELETE', `/tokens/${id}`);
    expect((await mes('GET', '/runs')).status).toBe(401);
    const { body: entries } = await admin('GET', '/audit?subject=mes');
    expect(entries.map(({ actor, detail }) => `${actor}: ${detail}`)).toEqual([
      'Administrator 1: Revoked',
      'Administrator 1: Made, with the scopes read',
    ]);
  });

  test.skipIf(!onPath('openssl'))(
    'over TLS the cookie is secure, and behind a public name there is no one click',
    async () => {
      const [key, cert] = ['key.pem', 'cert.pem'].map((name) => path.join(data, name));
      const subject = ['-subj', '/CN=station', '-addext', 'subjectAltName=IP:127.0.0.1'];
      execFileSync(
        'openssl',
        ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject],
        { stdio: 'ignore' },
      );
      const port = await getPort();
      const station = await start(
        ...['--tls-cert', cert, '--tls-key', key, '--port', `${port}`, '--public-url', `https://127.0.0.1:${port}`],
      );
      onTestFinished(() => station.stop());
      const post = (route, body) =>
        new Promise((resolve) =>
          https
            .request(`${station.url}/api/v1${route}`, { method: 'POST', ca: fs.readFileSync(cert) }, (answer) =>
              resolve(answer.resume()),
            )
            .end(JSON.stringify(body)),
        );
      const { username, password } = FIRST_ADMINISTRATOR;
      expect((await post('/sign-in', { username, password })).headers['set-cookie'][0]).toMatch(
        /HttpOnly; Secure; SameSite=Lax/,
      );
      expect((await post('/sign-in/simulated', { role: 'qa' })).statusCode).toBe(403);
    },
  );
});

describe('a simulated account', () => {
  const { A: sandbox } = callers;

  test('is let in nowhere but on the simulated rig', async () => {
    await expect(signedIn(office.url, { role: 'qa' })).rejects.toThrow(/simulated rig on loopback only/);
    expect((await client(office.url, { ...sandbox.headers })('GET', '/runs')).status).toBe(401);
    const { secret } = (await sandbox('POST', '/tokens', { name: 'trial', scopes: ['read'] })).body;
    expect((await client(office.url, { authorization: `Bearer ${secret}` })('GET', '/runs')).status).toBe(401);
    const login = { username: 'admin', password: 'not the real one' };
    expect((await sandbox('POST', '/users', { ...login, name: 'Twin', role: 'administrator' })).status).toBe(200);
    await expect(signedIn(office.url, login)).rejects.toThrow(/do not match/);
    expect((await (await signedIn(simulator.url, login))('GET', '/session')).body.simulated).toBe(true);
  });

  test('sees nothing real, on any route or page', async () => {
    const { run } = await (await testStation(database)).play();
    const changes = {
      id: crypto.randomUUID(),
      simulated: false,
      serial: 'REAL-1',
      lot: 'REAL-LOT',
      station: 'REAL-LINE',
    };
    await database.pool.query('INSERT INTO runs SELECT (jsonb_populate_record(runs, $2)).* FROM runs WHERE id = $1', [
      run.runId,
      changes,
    ]);
    await database.pool.query("INSERT INTO stations VALUES ('REAL-LINE', false, '1', '[]', true, now())");
    await admin('POST', '/dispositions', { scope: 'lot', subject: 'REAL-LOT', state: 'hold', reason: 'REAL reason' });
    await admin('POST', '/recipes', { ...builtInRecipe(DEFAULT_RECIPE), name: 'REAL-recipe' });
    await admin('POST', '/users', { name: 'REAL user', username: 'real', role: 'operator', password: '1234' });
    await admin('POST', '/tokens', { name: 'REAL-token', scopes: ['read'] });
    await admin('POST', '/webhooks', { url: 'http://127.0.0.1:9/REAL' });

    const routes = [
      'runs',
      `runs/${changes.id}`,
      'exports?format=json',
      'exports?format=csv',
      'dispositions',
      'recipes',
      'stations',
      'users',
      'tokens',
      'webhooks',
      'audit',
    ];
    const pages = ['runs', `runs/${changes.id}`, 'units', 'recipes', 'plant', 'golden', 'audit', 'admin'];
    for (const place of [...routes.map((route) => `api/v1/${route}`), ...pages]) {
      const read = async ({ url }, { headers }) => (await fetch(`${url}/${place}`, { headers })).text();
      expect(await read(office, admin), place).toContain('REAL');
      expect(await read(simulator, sandbox), place).not.toContain('REAL');
    }
    expect((await sandbox('GET', '/line')).body.source).toBe('simulated');
    expect((await sandbox('GET', '/line?source=real')).status).toBe(403);
    expect((await sandbox('GET', '/exports?format=csv&serial=REAL-1')).status).toBe(404);
  });

  test('changes nothing real', async () => {
    const [real] = (await admin('GET', '/users')).body;
    for (const [method, route, body, status] of [
      ['POST', '/dispositions', { scope: 'unit', subject: 'A', state: 'scrapped', reason: 'x' }, 403],
      ['POST', '/golden/rules', { station: 'line-1', everyHours: 1 }, 403],
      ['POST', '/retests', { serial: 'A', reason: 'x' }, 403],
      ['POST', '/webhooks', { url: 'http://127.0.0.1:9/' }, 403],
      ['PATCH', `/users/${real.id}`, { password: 'taken over now' }, 404],
    ])
      expect((await sandbox(method, route, body)).status, route).toBe(status);
    const loose = { ...builtInRecipe(DEFAULT_RECIPE), lockPolicy: 'never' };
    expect((await sandbox('POST', '/recipes', loose)).body).toMatchObject({ version: 2, simulated: true });
    expect(await findRecipe(database, DEFAULT_RECIPE, 'real')).toMatchObject({ version: 1 });
  });
});

test("a station without a rig serves QA's pages, and sees the other stations", async () => {
  expect((await admin('GET', '/sockets')).body.error.message).toBe('This station has no rig.');
  expect(await (await fetch(`${office.url}/line`, { headers: admin.headers })).text()).toContain('The line');
  const stateOf = async () => (await admin('GET', '/stations')).body.find(({ name }) => name === 'simulator');
  expect(await stateOf()).toMatchObject({ state: 'running', sockets: [{ socket: '1', state: 'idle' }] });
  await simulator.stop();
  expect((await stateOf()).state).toBe('stopped');
  await database.pool.query("UPDATE stations SET running = true, seen_at = now() - interval '1 min'");
  expect((await stateOf()).state).toBe('silent');
});
