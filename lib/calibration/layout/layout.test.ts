import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { OWN_STRUCT } from '@/benchmarks/examples';
import { onPath } from '@/cli/setup/browser.js';
import { scratchFolder } from '@/test/command';
import { toCStruct } from '../../exports/c-struct';
import { gravityFrom } from '../calibration';
import { distance } from '../maths/vector';
import { decodeLayout, encodeLayout, findStruct } from './codec';
import { layoutSchema } from './layout';
import { differenceMg } from './values';

const UNIT = {
  model: 'linear12',
  scaling: { zero: [0, 0, 0], perG: 16_384, axes: [-1, 2, 3] },
  frame: 'android',
  thermal: null,
  coefficients: [1.02, 0.01, -0.02, 0.005, 0.97, 0.03, -0.01, 0.02, 1.01, 0.04, -0.06, 0.02],
  gravityMPerS2: 9.81,
};
const units = fc.constantFrom('counts', 'g', 'mg', 'm/s2');
const layoutOf = (fields, rest = {}) =>
  layoutSchema.parse({
    name: 'cal',
    byteOrder: 'little',
    readingUnit: 'counts',
    resultUnit: 'g',
    resultAxes: 'frame',
    fields,
    ...rest,
  });
const FLOATS = [
  { name: 'm', type: 'f32', holds: 'matrix' },
  { name: 'o', type: 'f32', holds: 'offset' },
];

test('any units, axes, order and form decode to the calibration that was encoded', () => {
  const choices = fc.record({
    byteOrder: fc.constantFrom('little', 'big'),
    readingUnit: units,
    resultUnit: units,
    resultAxes: fc.constantFrom('chip', 'frame'),
  });
  fc.assert(
    fc.property(
      choices,
      fc.constantFrom('matrix', 'matrix-by-column'),
      fc.constantFrom('offset', 'bias'),
      fc.constantFrom(0, 2048),
      (rest, matrix, shift, zero) => {
        const unit = { ...UNIT, scaling: { ...UNIT.scaling, zero: [zero, zero, zero] } };
        const layout = layoutOf(
          [
            { name: 'o', type: 'f64', holds: shift },
            { name: 'm', type: 'f32', holds: matrix },
          ],
          rest,
        );
        expect(differenceMg(unit, decodeLayout(layout, encodeLayout(layout, 'A', unit), unit))).toBeLessThan(1e-3);
      },
    ),
  );
});

test.each([
  ['crc32', 'u32', 'cbf43926'],
  ['crc16-ccitt', 'u16', '29b1'],
  ['crc16-modbus', 'u16', '4b37'],
  ['crc8', 'u8', 'f4'],
  ['sum', 'u8', 'dd'],
  ['xor', 'u8', '31'],
])('%s gives its published check value, and a changed byte is found', (holds, type, check) => {
  const fields = [
    ...FLOATS,
    { name: 's', type: 'char', holds: 'serial', count: 9 },
    { name: 'c', type, holds, from: 48 },
  ];
  const layout = layoutOf(fields, { byteOrder: 'big' });
  const bytes = encodeLayout(layout, '123456789', UNIT);
  expect(Buffer.from(bytes.subarray(57)).toString('hex')).toBe(check);
  expect(findStruct(layout, bytes)).toEqual({ serial: '123456789' });
  expect(findStruct(layout, bytes.with(50, 0x41))).toBeNull();
});

test('a value that does not fit is refused, and never wraps', () => {
  const layout = layoutOf([{ ...FLOATS[0], type: 'i16', scale: 32_768 }, FLOATS[1]], {
    readingUnit: 'g',
    resultAxes: 'chip',
  });
  expect(() => encodeLayout(layout, 'A', UNIT)).toThrow('33423.4 does not fit the i16 of the field m.');
});

test.skipIf(!onPath('cc')).each([
  ['little', (name, index) => `cal.${name}${index ? `[${index}]` : ''}`],
  ['big', (name, index) => `accel_cal_${name}(&cal${index ? `, ${index}` : ''})`],
])("firmware that uses the exported %s-endian struct gets the station's own result", (byteOrder, member) => {
  const layout = { ...OWN_STRUCT.layout, byteOrder };
  const folder = scratchFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  fs.writeFileSync(`${folder}/cal.h`, toCStruct({ ...OWN_STRUCT, layout }));
  fs.writeFileSync(
    `${folder}/main.c`,
    `#include <stdio.h>
    #include "cal.h"
    int main(void) {
      const double raw[3] = {9000, -7000, 12000};
      accel_cal cal;
      if (fread(&cal, sizeof cal, 1, stdin) != 1 || ${member('magic')} != 0xCAFE) return 1;
      for (int i = 0; i < 3; i++) {
        double counts = 0;
        for (int j = 0; j < 3; j++) counts += ${member('matrix', '3 * i + j')} / 16384.0 * (raw[j] - ${member('bias', 'j')});
        printf("%f\\n", counts / 16384);
      }
      return 0;
    }`,
  );
  execFileSync('cc', ['-std=c99', '-pedantic', '-Wall', '-Werror', 'main.c'], { cwd: folder });
  const [x, y, z] = execFileSync(`${folder}/a.out`, { cwd: folder, input: encodeLayout(layout, 'A', UNIT) })
    .toString()
    .split('\n')
    .map(Number);
  // The result is in the chip's axes, whose x is the product's reversed.
  expect(distance([-x, y, z], gravityFrom(UNIT, [9000, -7000, 12_000]))).toBeLessThan(1e-4);
});
