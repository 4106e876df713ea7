import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowsIn } from '../recording';
import { recordingsAmong } from './folder';
import { readRecording } from './read';
import { openTable } from './table';

const ROWS = Array.from({ length: 30 }, (_, i) => [4295 - 311 * i, -79 + ((i * i) % 11), 181.25 * (i % 7)]);
const tableOf = (text) => openTable([Buffer.from(text)]);
async function read(text, options = {}) {
  const recording = await readRecording(await tableOf(text), options);
  return { ...recording, all: rowsIn({ from: 0, to: recording.rows }).map(recording.reading) };
}

const FORMS = {
  'a timestamp and tabs': ([x, y, z], i) => `09:00:${10 + i}.123 -> ${x}\t${y}\t${z}`,
  'a dated timestamp in brackets': ([x, y, z], i) => `[2026-03-01 09:00:${10 + i}.123] ${x},${y},${z}`,
  "a kernel's timestamp": ([x, y, z], i) => `[  ${i}.000123] accel: x=${x}, y=${y}, z=${z}`,
  'labels, with the gyroscope first': ([x, y, z]) => `gx:1,gy:2,gz:3,ax:${x},ay:${y},az:${z}`,
  'labels in cells of their own': ([x, y, z]) => `Gyro: 1 2 3 Accel: ${x} ${y} ${z} Temp: 25.5`,
  'labels between bars': ([x, y, z]) =>
    `AcX = ${x} | AcY = ${y} | AcZ = ${z} | Tmp = 27.3 | GyX = 1 | GyY = 2 | GyZ = 3`,
  'units after each number': ([x, y, z]) => `X: ${x} m/s^2, Y: ${y} m/s^2, Z: ${z} m/s^2`,
  'units with no space': ([x, y, z]) => `${x}mg,${y}mg,${z}mg`,
  'bare letters': ([x, y, z]) => `X${x} Y${y} Z${z}`,
  'labels and decimal commas': (row) =>
    row.map((value, i) => `${'XYZ'[i]}=${value.toFixed(2).replace('.', ',')}`).join('; '),
  'a line for each sensor': ([x, y, z]) =>
    `Rotation X: 1, Y: 2, Z: 3 rad/s\nAcceleration X: ${x}, Y: ${y}, Z: ${z} m/s^2\nTemperature: 25.1 degC\n`,
  'a line for each sensor, with spaces': ([x, y, z]) => `gyr: 1 2 3\nacc: ${x} ${y} ${z}`,
  'a line for each axis': ([x, y, z]) => `x = ${x}\ny = ${y}\nz = ${z}`,
  lists: (row) => `[${row.join(', ')}]`,
  'named tuples': ([x, y, z], i) => `t=${i} accel=(${x}, ${y}, ${z}) gyro=(1, 2, 3)`,
  "Python's dictionaries": ([x, y, z]) => `{'x': ${x}, 'y': ${y}, 'z': ${z}}`,
  "Python's bytes": (row) => `b'${row.join(',')}\\r\\n'`,
  'indexed labels': ([x, y, z]) => `a[0]=${x} a[1]=${y} a[2]=${z}`,
  'nested JSON': ([x, y, z], i) => JSON.stringify({ t: i, gyro: [1, 2, 3], acc: { z, y, x }, ok: true }),
  'JSON of one sensor a line': ([x, y, z]) =>
    `${JSON.stringify({ sensor: 'gyro', x: 1, y: 2, z: 3 })}\n${JSON.stringify({ sensor: 'accel', x, y, z })}`,
  'a count and no header': (row, i) => [i, ...row].join(';'),
  'a time last, and no header': (row, i) => [...row, 0.01 * i].join(','),
};

test.each(Object.entries(FORMS))('%s', async (_, line) => {
  expect((await read(ROWS.map(line).join('\n'))).all).toEqual(ROWS);
});

test.each([
  'timestamp,gyro_rad[0],gyro_rad[1],gyro_rad[2],accelerometer_m_s2[0],accelerometer_m_s2[1],accelerometer_m_s2[2]',
  '#timestamp [ns],w_RS_S_x [rad s^-1],w_RS_S_y [rad s^-1],w_RS_S_z [rad s^-1],a_RS_S_x [m s^-2],a_RS_S_y [m s^-2],a_RS_S_z [m s^-2]',
  '%time,field.angular_velocity.x,field.angular_velocity.y,field.angular_velocity.z,field.linear_acceleration.x,field.linear_acceleration.y,field.linear_acceleration.z',
  'TimeUS,GyrX,GyrY,GyrZ,AccX,AccY,AccZ',
  't,gyro_0,gyro_1,gyro_2,accel_0,accel_1,accel_2',
])('the header %s names both sensors', async (header) => {
  const { all, roles } = await read([header, ...ROWS.map((row, i) => [i, 1, 2, 3, ...row])].join('\n'));
  expect([all, roles.gyro.at, roles.time]).toEqual([ROWS, [1, 2, 3], 0]);
});

test('prompts anywhere are left out and counted, in any form of line', async () => {
  const prompts = fc.constantFrom(
    'Place the unit, wait, press Enter',
    '--- next ---',
    '==========',
    'Position 2 of 6',
    'OK',
  );
  const forms = fc.constantFrom(
    (row) => row.join(),
    (row) => row.join(' '),
    FORMS.lists,
    FORMS['bare letters'],
    FORMS['nested JSON'],
  );
  await fc.assert(
    fc.asyncProperty(
      forms,
      fc.array(fc.tuple(fc.integer({ min: 1, max: 29 }), prompts), { minLength: 1, maxLength: 5 }),
      async (form, said) => {
        const lines = ROWS.flatMap((row, i) => [
          ...said.filter(([at]) => at === i).map(([, prompt]) => prompt),
          form(row, i),
        ]);
        const { all, warnings } = await read(lines.join('\n'));
        expect(all).toEqual(ROWS);
        expect(warnings).toEqual([expect.stringContaining(`Left out ${said.length} line`)]);
      },
    ),
  );
});

test('a header under timestamps, and before a prompt, still names its columns', async () => {
  const stamped = ['09:00:00.000 -> t,z,y,x', ...ROWS.map(([x, y, z], i) => `09:00:01.000 -> ${i},${z},${y},${x}`)];
  expect((await read(stamped.join('\n'))).all).toEqual(ROWS);
  expect((await read(['z,y,x', 'Ready, steady, go', ...ROWS.map((row) => row.toReversed())].join('\n'))).all).toEqual(
    ROWS,
  );
});

test('cells that a plain table parts keep their positions', async () => {
  const text = ROWS.map((row) => `09:00:00.000 -> ${row.join(' ')}`).join('\n');
  expect((await read(text, { columns: ['3', '4', '5'] })).all).toEqual(ROWS);
});

test('a temperature may have no header, or come in one row of ten', async () => {
  const bare = await read(ROWS.map((row, i) => [20 + (i % 3), ...row]).join('\n'), {
    thermal: 'linear',
    temperatureColumn: '1',
  });
  expect([bare.all, bare.temperatureC(2)]).toEqual([ROWS, 22]);
  const sparse = await read(['x,y,z,temp', ...ROWS.map((row, i) => [...row, i % 10 === 3 ? i : ''])].join('\n'), {
    thermal: 'linear',
  });
  expect([0, 12, 13].map(sparse.temperatureC)).toEqual([3, 3, 13]);
});

test('several files are read each by its own header, and a fault names its file', async () => {
  const named = (texts) => Object.entries(texts).map(([name, text]) => ({ name, open: () => tableOf(text) }));
  const both = await readRecording(named({ '+x.csv': 'x,y,z\n1,2,3', '-x.csv': 'z;y;x\n6;5;4' }), {});
  expect([both.reading(1), both.place(1), both.labelled[1].label]).toEqual([[4, 5, 6], 'line 2 of "-x.csv"', '-x']);
  await expect(readRecording(named({ a: '1,2,3', b: '1,2,3\n4,x,6\n7,8,9' }), {})).rejects.toThrow(/^"b": Line 2/);
  await expect(readRecording(named({ a: 'x (g),y,z\n1,2,3', b: 'x (mg),y,z\n1,2,3' }), {})).rejects.toThrow(/units/);
  expect(recordingsAmong(['p10.csv', 'README.txt', '.DS_Store', 'unit.json', 'p2.csv', '~$p2.xlsx'])).toEqual([
    'p2.csv',
    'p10.csv',
  ]);
});
