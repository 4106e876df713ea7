import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { realClock } from '@/lib/core/clock';
import { ROOT, scratchFolder } from '@/test/command';
import { hasSocat } from '@/test/pseudo-terminal';
import { Watlow, watlowSchema } from './watlow';

const PYTHON = '/usr/bin/python3';
const hasPymodbus = spawnSync(PYTHON, ['-c', 'import pymodbus, serial_asyncio']).status === 0;

/** Two serial devices, joined to each other until the test ends. */
async function nullModem() {
  const folder = scratchFolder();
  const ports = ['near', 'far'].map((name) => path.join(folder, name));
  const socat = spawn(
    'socat',
    ports.map((port) => `PTY,link=${port},raw,echo=0`),
  );
  onTestFinished(async () => {
    socat.kill();
    await once(socat, 'exit');
    fs.rmSync(folder, { recursive: true, force: true });
  });
  await vi.waitUntil(() => ports.every((port) => fs.existsSync(port)), 10_000);
  return ports;
}

async function againstPymodbus(settings) {
  const [near, far] = await nullModem();
  const device = spawn(PYTHON, [path.join(ROOT, 'test', 'modbus-device.py'), far, settings.type]);
  const lines = createInterface(device.stdout);
  const writes = [];
  await once(lines, 'line');
  lines.on('line', (line) => writes.push(JSON.parse(line)));
  const chamber = new Watlow(watlowSchema.parse({ port: near, ...settings }), realClock, { deadlineMs: 10_000 });
  onTestFinished(() => chamber.close().then(() => void device.kill()));
  return { chamber, wrote: (expected) => vi.waitFor(() => expect(writes).toEqual(expected), 10_000) };
}

describe.skipIf(!hasSocat || !hasPymodbus)('against an independent Modbus device', () => {
  test('an F4 is read and set below zero, and held to its own limits', async () => {
    const { chamber, wrote } = await againstPymodbus({ type: 'watlow-f4' });
    expect(await chamber.readCelsius()).toBeCloseTo(-12.3, 5);
    await chamber.setPoint(-10);
    await expect(chamber.setPoint(-35)).rejects.toThrow(/its controller's limits are -30.0 to 180.0/);
    await wrote([[300, [65536 - 100]]]);
  });

  test('an F4T in °F and in standby is set, and only then started', async () => {
    const { chamber, wrote } = await againstPymodbus({ type: 'watlow-f4t', runEvent: 2 });
    expect(await chamber.readCelsius()).toBeCloseTo(-12.3, 4);
    await chamber.setPoint(-10);
    // 14.0 as a float is 0x41600000.
    await wrote([
      [2782, [0, 0x4160]],
      [2730, [10]],
      [16596, [63]],
    ]);
  });

  test('a register that the controller lacks is named', async () => {
    const { chamber } = await againstPymodbus({ type: 'watlow-f4t', cascade: true });
    await expect(chamber.readCelsius()).rejects.toThrow(/register 4182: Modbus exception 2/);
  });
});
