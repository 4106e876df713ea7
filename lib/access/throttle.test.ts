import { expect, test } from 'vitest';
import { testDatabase } from '@/test/database';
import { COMMAND_LINE } from '../roles/roles';
import { Gate } from './gate';
import { throttled } from './throttle';
import { addUser, changeUser } from './users';

const database = await testDatabase();
const wrongly = (from) =>
  throttled(database, from, () => Promise.reject(new Error('wrong'))).catch(({ message }) => message);

test('wrong PINs at one kiosk lock out neither another kiosk nor the name that was tried', async () => {
  const [one, other] = ['a', 'b'].map(
    (letter) => new Gate(database, { secret: letter.repeat(64), secure: false, oneClick: false }),
  );
  await addUser(database, COMMAND_LINE, {
    name: 'Administrator 1',
    username: 'admin',
    password: 'a long password',
    role: 'administrator',
  });
  for (let i = 0; i < 31; i++) await one.signIn(i % 8 ? 'admin' : `B-${i}`, '0000', '127.0.0.1').catch(() => undefined);
  await expect(one.signIn('B-99', '0000', '127.0.0.1')).rejects.toThrow(/Too many tries/);
  expect(await other.signIn('admin', 'a long password', '127.0.0.1')).toHaveLength(1);
});

test('guesses at one name from many places still run out', async () => {
  const answers = [];
  for (let i = 0; i < 21; i++) answers.push(await wrongly({ name: 'B-7', place: `10.0.0.${i}` }));
  expect(answers.lastIndexOf('wrong')).toBe(19);
});

test("a new PIN ends that user's lockout at every place, and nobody else's", async () => {
  const operator = (username) => ({ name: username, username, password: '1111', role: 'operator' });
  const simulated = { name: 'Simulated administrator', simulated: true };
  await addUser(database, COMMAND_LINE, { ...operator('boss'), role: 'administrator', password: 'a long password' });
  const real = await addUser(database, COMMAND_LINE, operator('b 1'));
  const namesake = await addUser(database, simulated, operator('b 1'));
  const tries = ['10.1.0.1', '10.1.0.2'].flatMap((place) => ['b 1', 'a b 1'].map((name) => ({ name, place })));
  const lockedOut = async () => (await Promise.all(tries.map(wrongly))).map((answer) => answer !== 'wrong');
  for (let i = 0; i < 5; i++) await lockedOut();

  await changeUser(database, COMMAND_LINE, real.id, { active: true });
  await changeUser(database, simulated, namesake.id, { password: '2222' });
  expect(await lockedOut()).toEqual([true, true, true, true]);
  await changeUser(database, COMMAND_LINE, real.id, { password: '2222' });
  expect(await lockedOut()).toEqual([false, true, false, true]);
});
