import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { readExample } from '@/benchmarks/examples';
import { onPath } from '@/cli/setup/browser.js';
import { parseOrRefuse } from '@/lib/core/errors';
import { scratchFolder } from '@/test/command';
import { programsIn } from '../../program';
import { rigSchema } from '../../rig';
import { fromIntelHex, toIntelHex } from './images';
import { toolSchema, toolStoreSchema } from './settings';
import { ToolStore } from './store';

const folder = scratchFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));
const file = (name) => path.join(folder, name);
const sh = (script, ...args) => ['sh', '-c', script, 'sh', ...args];

/** Real programs, whose chip is a file in the rig's folder. */
function storeWith(commands, settings = {}, serial = 'SN-1') {
  fs.writeFileSync(file('chip'), Buffer.alloc(8, 0xff));
  const usual = { read: ['cp', 'chip', '{binFile}'], write: ['dd', 'if={binFile}', 'of=chip', 'conv=notrunc'] };
  return new ToolStore(
    { commands: toolSchema.parse({ ...usual, ...commands }), run: programsIn(folder) },
    toolStoreSchema.parse({ part: 'tool', tool: 'probe', base: '0x10001080', bytes: 8, ...settings }),
    serial,
  );
}

test.skipIf(!onPath('objcopy'))('objcopy reads our HEX, and we read its, at any address and length', () => {
  const bases = fc.oneof(fc.constantFrom(0, 0xfff9, 0x0800_fff1, 0x1000_1080), fc.nat(0x7fff_0000));
  fc.assert(
    fc.property(bases, fc.uint8Array({ minLength: 1, maxLength: 300, size: 'max' }), (base, bytes) => {
      const objcopy = (...args) => execFileSync('objcopy', args, { cwd: folder });
      fs.writeFileSync(file('ours.hex'), toIntelHex(base, bytes));
      objcopy('-I', 'ihex', '-O', 'binary', 'ours.hex', 'bytes.bin');
      expect([...fs.readFileSync(file('bytes.bin'))]).toEqual([...bytes]);
      objcopy('-I', 'ihex', '-O', 'ihex', 'ours.hex', 'again.hex');
      objcopy('-I', 'binary', '-O', 'ihex', '--change-section-address', `.data=${base}`, 'bytes.bin', 'theirs.hex');
      for (const name of ['again.hex', 'theirs.hex'])
        expect([...fromIntelHex(fs.readFileSync(file(name), 'latin1'), base, bytes.length)]).toEqual([...bytes]);
    }),
    { numRuns: 25 },
  );
});

test('it writes and reads through programs in the rig’s folder, and write-once memory only once', async () => {
  const store = storeWith({}, { writeOnce: true });
  await store.write(Uint8Array.of(1, 2, 3));
  await expect(store.write(Uint8Array.of(0, 0, 0))).rejects.toThrow(/only once. It is not blank/);
  expect([...(await store.read(4))]).toEqual([1, 2, 3, 0xff]);
});

test('arguments reach the program as they are, and a serial is never taken for an option', async () => {
  const id = sh('echo noise; printf "%s|" "$@"; echo; echo warning >&2', '$HOME; {serial}', '{base}', '{bytes}');
  expect(await storeWith({ id }).chipId()).toBe('$HOME; SN-1|0x10001080|8|');
  await expect(storeWith({ id: ['echo', '{serial}'] }, {}, '--erase').chipId()).rejects.toThrow(/for an option/);
});

test.each([
  [
    sh('echo one; echo "no probe" >&2; exit 33', '{binFile}'),
    /"read" of the tool probe failed with the status 33.*no probe$/,
  ],
  [['no-such-program', '{binFile}'], /could not be started.*ENOENT/],
  [sh('kill -9 $$', '{binFile}'), /was ended by a signal. It printed nothing/],
  [sh('echo done', '{binFile}'), /There is no file.*done$/],
  [sh('printf abc > "$1"', '{binFile}'), /holds 3 bytes, and not 8/],
  [sh('echo garbage > "$1"', '{hexFile}'), /left no usable file/],
  [sh('echo :00000001FF > "$1"', '{hexFile}'), /does not hold all 8 bytes from 0x10001080/],
  [sh('head -c 9000000 /dev/zero > "$1"', '{hexFile}'), /over the limit of 8 MiB/],
  [sh('yes | head -c 3000000; echo the end; exit 1', '{binFile}'), /^.{0,400}the end$/],
])('a read that goes wrong says how, with the end of its output: %j', async (read, reason) => {
  await expect(storeWith({ read }).read()).rejects.toThrow(reason);
});

test('a command that hangs is ended with its children', async () => {
  const read = sh('sleep 600 & echo $! > child; echo waiting; wait', '{binFile}');
  await expect(storeWith({ read, timeoutMs: 2000 }).read()).rejects.toThrow(/did not end within 2 s.*waiting$/);
  const state = `/proc/${parseInt(fs.readFileSync(file('child'), 'utf8'))}/cmdline`;
  await expect.poll(() => (fs.existsSync(state) ? fs.readFileSync(state, 'utf8') : '')).toBe('');
});

test('a lock is believed only when exactly one of its answers starts a line', async () => {
  const asked = (said) => storeWith({ locked: { command: ['printf', said], yes: 'protected', no: 'open' } }).isLocked();
  expect([await asked('probe 1\n  protected (RDP 1)\n'), await asked('not protected\nopen\n')]).toEqual([true, false]);
  for (const said of ['not protected', 'open\nprotected']) await expect(asked(said)).rejects.toThrow(/either/);
});

test.each([
  [(tool) => (tool.read = 'flash --read'), /tools.programmer.read: must be a list of the program and its arguments/],
  [(tool) => (tool.write = ['flash']), /write: must use either \{hexFile\} or \{binFile\}/],
  [(tool) => tool.id.push('{lot}'), /id: may use only \{base\}, \{bytes\}, \{serial\}/],
  [(tool) => (tool.id = ['{serial}']), /id: must start with a program/],
  [(tool) => delete tool.locked, /locked: goes together with "lock"/],
  [(tool) => (tool.locked.no = 'protected: no'), /one line would say both/],
])('a rig file whose tool could not work is refused (%#)', (change, reason) => {
  const rig = readExample('rig-tool.json');
  rigSchema.parse(rig);
  change(rig.sockets[0].tools.programmer);
  expect(() => parseOrRefuse(rigSchema, rig, 'The rig')).toThrow(reason);
});
