import { expect, test } from 'vitest';
import { testDatabase } from '@/test/database';
import { Gate } from './gate';
import { COMMAND_LINE } from './roles';
import { throttled } from './throttle';
import { addUser } from './users';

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
