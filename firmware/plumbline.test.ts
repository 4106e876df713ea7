import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import crc32 from 'crc/calculators/crc32';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { onPath } from '@/cli/setup/browser.js';
import { encodeBlock, findBlock } from '@/lib/calibration/block';
import { applyCalibration } from '@/lib/calibration/calibration';
import { distance } from '@/lib/calibration/maths/vector';
import { anyCalibration } from '@/test/calibrations';
import { ROOT, scratchFolder } from '@/test/command';

const STATUS = { ok: 0, missing: 1, wrongSerial: 4 };

describe.skipIf(!onPath('cc'))('the C decoder', () => {
  let folder;
  beforeAll(() => {
    folder = scratchFolder();
    const flags =
      '-std=c99 -pedantic -Wall -Wextra -Wconversion -Werror -O2 -Ifirmware firmware/plumbline.c test/firmware-harness.c';
    execFileSync('cc', [...flags.split(' '), '-o', path.join(folder, 'harness')], { cwd: ROOT });
  });
  afterAll(() => fs.rmSync(folder, { recursive: true }));

  function inC(cases) {
    const input = cases.map(({ bytes, serial = '*', reading = [0, 0, 0], temperatureC = 0 }) =>
      [Buffer.from(bytes).toString('hex'), serial, ...reading, temperatureC].join(' '),
    );
    const lines = execFileSync(path.join(folder, 'harness'), { input: input.join('\n'), encoding: 'utf8' })
      .trim()
      .split('\n');
    expect(lines).toHaveLength(cases.length);
    return lines
      .map((line) => line.split(' ').map(Number))
      .map(([status, clamped, ...g]) => ({ status, clamped: clamped === 1, g }));
  }

  test('agrees with the TypeScript within 0.01 mg on every kind of block', () => {
    const cases = fc
      .sample(anyCalibration, 2000)
      .map((one) => ({ ...one, serial: 'U-1', bytes: encodeBlock('U-1', one.calibration) }));
    inC(cases).forEach(({ status, clamped, g }, i) => {
      const expected = applyCalibration(cases[i].calibration, cases[i].reading, cases[i].temperatureC);
      expect([status, clamped]).toEqual([STATUS.ok, expected.clamped]);
      expect(1000 * distance(g, expected.g)).toBeLessThan(0.01);
    });
  });

  test("opens a gyroscope's block after the first, which stays as the released decoder reads it", () => {
    const cases = fc
      .sample(fc.tuple(anyCalibration, anyCalibration, fc.constantFrom('U-1', 'U-12')), 100)
      .map(([first, second, serial]) => ({
        first,
        second,
        bytes: Buffer.concat([first, second].map(({ calibration }) => encodeBlock(serial, calibration))),
      }));
    for (const [which, serial] of [
      ['first', '*'],
      ['second', '+'],
    ])
      inC(cases.map((one) => ({ ...one[which], bytes: one.bytes, serial }))).forEach(({ g }, i) => {
        const { calibration, reading, temperatureC } = cases[i][which];
        expect(1000 * distance(g, applyCalibration(calibration, reading, temperatureC).g)).toBeLessThan(0.01);
      });
    const [mine, theirs] = ['U-1', 'U-2'].map((serial) => encodeBlock(serial, cases[0].first.calibration));
    const statuses = inC([mine, Buffer.concat([mine, theirs])].map((bytes) => ({ bytes, serial: '+' }))).map(
      ({ status }) => status,
    );
    expect(statuses).toEqual([STATUS.missing, STATUS.wrongSerial]);
  });

  test("refuses another unit's block", () => {
    const bytes = encodeBlock('U-12', fc.sample(anyCalibration, 1)[0].calibration);
    expect(inC(['U-1', 'U-13', 'U-123'].map((serial) => ({ bytes, serial }))).map(({ status }) => status)).toEqual(
      Array(3).fill(STATUS.wrongSerial),
    );
  });

  test('accepts exactly the damaged blocks that the TypeScript does', () => {
    const damage = fc.tuple(
      anyCalibration,
      fc.oneof(fc.nat(48), fc.nat()),
      fc.oneof(fc.nat(8), fc.nat(255), fc.constant(0xff)),
      fc.constantFrom('reseal', 'leave', 'cut'),
    );
    const cases = fc.sample(damage, 3000).map(([{ calibration }, at, byte, then]) => {
      const bytes = encodeBlock('U-1', calibration);
      bytes[at % bytes.length] = byte;
      if (then === 'reseal') new DataView(bytes.buffer).setUint32(bytes.length - 4, crc32(bytes.subarray(0, -4)), true);
      return { bytes: then === 'cut' ? bytes.subarray(0, 1 + (at % bytes.length)) : bytes };
    });
    expect(inC(cases).map(({ status }) => status === STATUS.ok)).toEqual(
      cases.map(({ bytes }) => findBlock(bytes) !== null),
    );
  });
});
