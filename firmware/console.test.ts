import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import readline from 'node:readline';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { onPath } from '@/cli/setup/browser.js';
import { consoleCrc } from '@/hardware/console/console';
import { inHex } from '@/hardware/stores/store';
import { decodeBlock } from '@/lib/calibration/block';
import { applyCalibration } from '@/lib/calibration/calibration';
import { gravityAt } from '@/lib/calibration/fixtures/pose-sets';
import { distance } from '@/lib/calibration/maths/vector';
import { plumbline, ROOT, scratchFolder } from '@/test/command';

const STRICT = [
  '-std=c99',
  '-pedantic',
  '-Wall',
  '-Wextra',
  '-Wconversion',
  '-Werror',
  '-fsanitize=address,undefined',
  '-fno-sanitize-recover=all',
];

function compiled() {
  const folder = scratchFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  const sources = ['firmware/plumbline_console.c', 'test/console-board.c'];
  execFileSync('cc', [...STRICT, '-Ifirmware', ...sources, '-o', path.join(folder, 'board')], { cwd: ROOT });
  return folder;
}

const framed = (body) => `$${body}*${consoleCrc(body)}\n`;
const answersTo = (cwd, input) =>
  execFileSync(path.join(cwd, 'board'), { cwd, input })
    .toString()
    .split('\n')
    .filter((line) => /^\$\d/.test(line))
    .map((line) => line.slice(1, -5));

describe.skipIf(!onPath('cc'))('the C console', () => {
  test('answers whole commands, refuses wrong ones, and locks only over the right bytes', () => {
    expect(consoleCrc('123456789')).toBe('29B1');
    const talk = [
      ['1 READ 0 2', '1 DATA FFFF'],
      [`2 WRITE 0 ${inHex(Buffer.from('123456789'))}`, '2 OK'],
      ['3 READ 250 7', '3 ERR RANGE'],
      [`4 WRITE 0 ${'00'.repeat(33)}`, '4 ERR RANGE'],
      ['5 WRITE 0 0', '5 ERR SYNTAX'],
      ['6 LOCK 9 29B2', '6 ERR CRC'],
      ['7 LOCKED', '7 LOCKED 0'],
      ['8 LOCK 9 29B1', '8 OK'],
      ['9 WRITE 0 00', '9 ERR LOCKED'],
      ['10 READ 0 2', '10 DATA 3132'],
      ['11 ERASE', '11 ERR UNKNOWN'],
    ];
    const garbled = `$12 LOCKED*0000\n${'$'.repeat(500)}\nlog line\r\n`;
    expect(answersTo(compiled(), garbled + talk.map(([command]) => framed(command)).join(''))).toEqual(
      talk.map(([, answer]) => answer),
    );
  });

  test('survives any bytes, framed or not', () => {
    const word = fc.constantFrom(
      'READ',
      'WRITE',
      'LOCK',
      'ID',
      '0',
      '32',
      '255',
      '999999999',
      '99999999999',
      'FF',
      'F'.repeat(64),
      '',
      '-1',
    );
    const line = fc.oneof(
      fc.array(word, { maxLength: 4 }).map((words) => framed(`1 ${words.join(' ')}`)),
      fc.string({ unit: 'binary-ascii', maxLength: 150 }),
    );
    const input = `${fc.sample(line, 3000).join('')}\n${framed('77 LOCKED')}`;
    expect(answersTo(compiled(), input).at(-1)).toBe('77 LOCKED 0');
  });

  /** The board behind a pseudo-terminal. It does not say that it is simulated, so the rig is a real one. */
  async function onRealRig() {
    const cwd = compiled();
    const at = (name) => path.join(cwd, name);
    const socat = spawn('socat', [`PTY,link=${at('tty')},raw,echo=0`, 'EXEC:./board'], { cwd });
    onTestFinished(() => socat.kill());
    await expect.poll(() => fs.existsSync(at('tty')), { timeout: 20_000 }).toBe(true);
    // Beside the console's own memory, it has a write-once one that real programs reach.
    fs.writeFileSync(at('otp'), Buffer.alloc(128, 0xff));
    fs.writeFileSync(at('state'), 'open');
    const probe = {
      read: ['cp', 'otp', '{binFile}'],
      write: ['sh', '-c', 'echo "$1" >> written && dd if="$2" of=otp conv=notrunc', 'sh', '{serial}', '{binFile}'],
      lock: ['sh', '-c', 'echo protected > state'],
      locked: { command: ['cat', 'state'], yes: 'protected', no: 'open' },
    };
    const sockets = [{ name: '1', unitPort: at('tty'), tools: { probe } }];
    fs.writeFileSync(at('rig.json'), JSON.stringify({ station: 'uart', sockets }));

    const run = async (serial, recipe = 'console-cube') => {
      const options = ['--serial', serial, '--recipe', recipe, '--rig', at('rig.json'), '--data', at('data')];
      const child = spawn(process.execPath, ['cli/plumbline.js', 'run', ...options], {
        cwd: ROOT,
        env: { ...process.env, DATABASE_URL: '' },
      });
      const exited = once(child, 'exit');
      let last;
      for await (const line of readline.createInterface(child.stdout)) {
        last = JSON.parse(line);
        if (last.type !== 'pose') continue;
        fs.writeFileSync(at('next'), gravityAt(last).join(' '));
        fs.renameSync(at('next'), at('pose'));
      }
      return { ...last, exit: (await exited)[0] };
    };
    return { at, run };
  }

  test.skipIf(!onPath('socat'))('a new recipe locks nothing on a real rig, until it is released', async () => {
    const { at, run } = await onRealRig();
    const store = { part: 'tool', tool: 'probe', base: '0x10001080', bytes: 128, writeOnce: true };
    fs.writeFileSync(at('new.json'), JSON.stringify({ extends: 'console-cube', name: 'new', store }));
    expect(await run('UART-1', at('new.json'))).toMatchObject({ outcome: 'pass', pilot: true, memory: 'written' });
    expect(fs.readFileSync(at('state'), 'utf8')).toBe('open');
    const releasing = ['release', 'new', '--data', at('data'), '--confirm'];
    expect(await plumbline(releasing, { DATABASE_URL: '' })).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('NOT MET The pilot lot'),
    });
    expect((await plumbline([...releasing, '--reason', 'A trial'], { DATABASE_URL: '' })).stdout).toContain(
      'released, as version 2',
    );
    expect(await run('UART-1', at('new.json'))).toMatchObject({ pilot: false, locked: true, recipeVersion: 2 });
    expect(['state', 'written'].map((name) => fs.readFileSync(at(name), 'utf8'))).toEqual(['protected\n', 'UART-1\n']);
    expect(decodeBlock(fs.readFileSync(at('otp'))).serial).toBe('UART-1');
  });

  test.skipIf(!onPath('socat'))('is calibrated and locked by "plumbline run", through a pseudo-terminal', async () => {
    const { at, run } = await onRealRig();
    const result = await run('UART-1');
    expect(result, result.message).toMatchObject({
      type: 'result',
      exit: 0,
      outcome: 'pass',
      locked: true,
      simulated: false,
      chipId: 'C0FFEE01',
    });
    const memory = fs.readFileSync(at('memory'));
    const { serial, calibration } = decodeBlock(memory);
    expect([serial, memory[256]]).toEqual(['UART-1', 1]);
    const reading = [4096 * 1.02 * 0.6 + 100, -60, 4096 * 1.01 * 0.8 + 30];
    expect(distance(applyCalibration(calibration, reading).g, [0.6, 0, 0.8])).toBeLessThan(5e-4);
    expect(await run('UART-2')).toMatchObject({ exit: 1, outcome: 'error', cause: 'wrong-serial' });
  });
});
