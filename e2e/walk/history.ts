import { expect } from '@playwright/test';
import { plumbline } from '../../test/command';

/** The plant's own history has only accelerometers at one temperature. */
const OTHER_RECIPES = ['mma8451-thermal', 'lsm6dso-imu', 'fxos8700-compass', 'electrolytic-tilt', 'mlx90381'];
/** Two days by this seed have errors, aborts, and more causes of failure than the Pareto has bars. */
const HISTORY_SEED = '3';
const PARKED = 'PARKED-1';

/** Fills a station's records with every kind of run, and gives one run of each kind. */
export async function fillRecords({ data, call }, days) {
  const demo = async (...args) =>
    expect(await plumbline(['demo', ...args, '--seed', HISTORY_SEED, '--data', data])).toMatchObject({ status: 0 });
  await demo('--days', `${days}`);
  for (const recipe of OTHER_RECIPES) await demo('--units', '1', '--recipe', recipe);

  const ask = async (...request) => {
    const { status, body } = await call(...request);
    expect(status, JSON.stringify(body)).toBe(200);
    return body;
  };
  const first = async (filter) => (await ask('GET', `/runs?limit=1&${filter}`)).runs[0];
  const { serial: held } = await first('outcome=pass&operator=early-2');
  await ask('POST', '/dispositions', {
    scope: 'unit',
    subject: held,
    simulated: true,
    state: 'hold',
    reason: 'Dropped',
  });
  await ask('PUT', '/sockets/1/setup', { recipe: 'mma8451-thermal' });
  await ask('POST', '/sockets/1/scan', { serial: PARKED });
  await ask('POST', '/sockets/1/hands', { action: 'play' });
  await expect.poll(async () => (await first(`serial=${PARKED}`)).status).toBe('parked');

  const { entries } = await ask('GET', '/dispositions');
  const runs = await Promise.all(
    [
      ...OTHER_RECIPES.map((recipe) => `recipe=${recipe}&sort=started`),
      ...['fail', 'error', 'aborted'].map((outcome) => `outcome=${outcome}`),
      ...[held, PARKED, entries.find(({ state }) => state === 'golden').subject].map((serial) => `serial=${serial}`),
    ].map(first),
  );
  expect(runs).not.toContain(undefined);
  return runs;
}
