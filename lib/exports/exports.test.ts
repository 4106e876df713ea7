import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import ExcelJS from 'exceljs';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { onPath } from '@/cli/setup/browser.js';
import { scratchFolder } from '@/test/command';
import { testDatabase } from '@/test/database';
import { csvOf, exportOf } from '@/test/exports';
import { hasPdfToText, textOf } from '@/test/pdf';
import { recipeLike, testStation, unique } from '@/test/station';
import { decodeBlock } from '../calibration/block';
import { BUILT_IN_RECIPES } from '../recipes/built-in';
import { OTHER_SENSOR_RECIPES } from '../recipes/other-sensors';
import { fileName, FORMATS } from './formats';
import { measurementHeading } from './measurement-names';
import { cellText } from './xlsx';

const database = await testDatabase();
const NASTY = `=cmd|'/c'!A1 */ "; #error ??/ \\ 批次 _x0041_`;

const exported = (format, filter) => exportOf(database, format, filter);
const csv = (format, filter) => csvOf(database, format, filter);

async function played(serial, { recipe, unit, setup } = {}) {
  const rig = await testStation(database, { recipe });
  await rig.socket.changeSetup({ ...rig.socket.view.setup, ...setup });
  return (await rig.play(serial, unit)).run;
}

test.each([...BUILT_IN_RECIPES.map(({ name }) => name), 'cubic'])(
  'CSV has every coefficient and measurement of %s, at full precision',
  async (name) => {
    const recipe =
      name === 'cubic' ? await recipeLike(database, (one) => Object.assign(one.fit, { model: 'cubic15' })) : name;
    const run = await played(undefined, { recipe });
    const fitted =
      run.curve?.coefficients ?? [run.fit, run.compass?.fit].flatMap((fit) => fit?.calibration.coefficients ?? []);
    const [row, ...others] = await csv('csv', { serial: run.serial });
    expect([row.run_id, row.locked, row.simulated, row.started_at, others]).toEqual([
      run.runId,
      String(run.locked),
      'true',
      run.startedAt,
      [],
    ]);
    expect(
      Object.keys(row)
        .filter((heading) => /^((compass_)?[WVC][xyz]|curve_coefficients)/.test(heading) && row[heading] !== '')
        .flatMap((heading) => JSON.parse(row[heading])),
    ).toEqual(fitted);
    expect(run.coefficients).toEqual(fitted);
    const rates = Object.keys(row).filter((heading) => /^gyro_[WV]/.test(heading) && row[heading] !== '');
    expect(rates.map((heading) => Number(row[heading]))).toEqual(run.gyro?.calibration.coefficients ?? []);
    const { rows } = await database.pool.query('SELECT coefficients FROM runs WHERE id = $1', [run.runId]);
    expect(rows[0].coefficients).toEqual(fitted);
    expect(row.error_leaves_out).toBe(run.errorLeavesOut.join('; '));
    expect([row.off_x, row.off_y, row.off_z].filter(Boolean).map(Number)).toEqual(run.offsetRegisters);
    for (const { name, value, unit } of run.measurements) {
      expect(Number(row[measurementHeading(name)]), name).toBe(value);
      expect(
        measurementHeading(name).endsWith(
          unit
            .replace('°/s', 'dps')
            .replace('/°C', '_per_c')
            .replace('°', 'deg')
            .replace('%', 'percent')
            .replace('µT', 'ut'),
        ),
        name,
      ).toBe(true);
    }
  },
);

test.each(OTHER_SENSOR_RECIPES.map(({ name }) => name))('every other format takes a run of %s', async (recipe) => {
  const { serial, measurements, captures, compass } = await played(undefined, { recipe });
  expect(String(await exported('pdf', { serial }))).toMatch(/^%PDF/);
  expect(String(await exported('xlsx', { serial }))).toMatch(/^PK/);
  expect(String(await exported('c', { serial }))).toContain(serial);
  const { phases } = JSON.parse(await exported('openhtf', { serial }));
  expect(phases.flatMap((phase) => Object.keys(phase.measurements))).toEqual(measurements.map(({ name }) => name));
  const [{ x, field_x }] = await csv('samples', { serial });
  expect(Number(x)).toBeCloseTo(captures[0].samples[0][0], 9);
  expect(field_x).toBe(compass ? String(captures[0].fields[0][0]) : '');
});

test.each(['=1+1', '+1', '-1', '@A1', '007'])(
  'the serial %s and a hostile lot stay text in CSV and xlsx',
  async (serial) => {
    const run = await played(serial, { setup: { lot: NASTY, operator: '@me' } });
    const guarded = serial === '007' ? serial : `'${serial}`;
    expect(await csv('csv', { serial, lot: NASTY })).toMatchObject([
      { serial: guarded, lot: `'${NASTY}`, operator: "'@me" },
    ]);
    expect((await csv('samples', { serial }))[0].serial).toBe(guarded);
    const [sheet] = (await new ExcelJS.Workbook().xlsx.load(await exported('xlsx', { serial }))).worksheets;
    const cell = (heading) => sheet.getRow(2).getCell(sheet.getRow(1).values.indexOf(heading));
    expect([cell('serial').value, cell('serial').type, cell('lot').value, cell('Wxy').value]).toEqual([
      serial,
      ExcelJS.ValueType.String,
      NASTY,
      run.coefficients[1],
    ]);
  },
);

const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

test('text that is no character comes through every format', async () => {
  const lot = 'L\uffff_x0041\ufffe\ufdd0\u2028\u{10ffff}.';
  const { serial } = await played(undefined, { setup: { lot } });
  const workbook = await exported('xlsx', { serial });
  for (const [name, bytes] of Object.entries(unzipSync(workbook))) expect(strFromU8(bytes), name).not.toMatch(NOT_XML);
  expect((await new ExcelJS.Workbook().xlsx.load(workbook)).worksheets[0].getRow(2).values).toContain(lot);
  expect([
    (await csv('csv', { serial }))[0].lot,
    JSON.parse(await exported('json', { serial }))[0].lot,
    JSON.parse(await exported('openhtf', { serial })).metadata.lot,
  ]).toEqual([lot, lot, lot]);
  expect(String(await exported('c', { serial }))).toMatch(/^[\n -~]*"L\\357\\277\\277_x[\n -~]*$/);
  const certificate = await exported('pdf', { serial });
  if (hasPdfToText) expect(textOf(certificate)).toContain('L<U+FFFF>_x0041<U+FFFE><U+FDD0>');
});

test("every code unit survives a workbook's cell, and a text that is too long for one is cut", () => {
  const unescaped = (text) => text.replace(/_x([0-9a-f]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
  const texts = Array.from({ length: 2 ** 16 }, (_, code) => `_x0041${String.fromCharCode(code)}x0042_`);
  expect(texts.filter((text) => NOT_XML.test(cellText(text)) || unescaped(cellText(text)) !== text)).toEqual([]);
  expect(cellText('a'.repeat(40_000))).toHaveLength(32_767);
});

test('a pasted list of serials gives those runs, oldest first', async () => {
  const serials = [];
  for (let i = 0; i < 3; i++) serials.push((await played(undefined, { unit: { defect: 'self-test' } })).serial);
  const pasted = `"${serials[2]}",\r\n\t${serials[0]}; `;
  expect(JSON.parse(await exported('json', { serial: pasted })).map(({ serial }) => serial)).toEqual([
    serials[0],
    serials[2],
  ]);
  expect(await csv('csv', { serial: 'nobody' })).toEqual([]);
});

test('raw samples come out as they were taken', async () => {
  const run = await played();
  expect((await csv('samples', { run: run.runId })).map(({ x, y, z }) => [x, y, z].map(Number))).toEqual(
    run.captures.flatMap(({ samples }) => samples),
  );
});

test('the block is the bytes of one unit', async () => {
  const run = await played();
  const other = await played();
  const failed = await played(undefined, { unit: { defect: 'gain' } });
  expect(decodeBlock(await exported('block', { serial: run.serial })).serial).toBe(run.serial);
  await expect(exported('block', { serial: [run.serial, other.serial] })).rejects.toThrow(/Name one serial/);
  for (const format of ['block', 'c'])
    await expect(exported(format, { serial: failed.serial })).rejects.toThrow(/No run that passed/);
});

test.skipIf(!onPath('cc'))('the C header compiles whatever the text, and holds the same numbers', async () => {
  const run = await played(unique('A//B/'), { setup: { lot: NASTY } });
  const folder = scratchFolder();
  fs.writeFileSync(path.join(folder, 'units.h'), await exported('c', { serial: run.serial }));
  const main = `#include <stdio.h>\n#include "units.h"\nint main(void) { const plumbline_unit *u = plumbline_units;
    printf("%d\\n%s\\n%s\\n%.17g\\n%d", (int)PLUMBLINE_UNIT_COUNT, u->serial, u->lot, u->coefficients[11], u->block[u->block_size - 1]); }\n`;
  execFileSync('cc', ['-std=c99', '-pedantic', '-Wall', '-Werror', '-I.', '-xc', '-', '-o', 'main'], {
    cwd: folder,
    input: main,
  });
  const [count, serial, lot, coefficient, byte] = execFileSync(path.join(folder, 'main'), { encoding: 'utf8' }).split(
    '\n',
  );
  fs.rmSync(folder, { recursive: true });
  expect([count, serial, lot, Number(coefficient), Number(byte)]).toEqual([
    '1',
    run.serial,
    NASTY,
    run.coefficients[11],
    parseInt(run.block.slice(-2), 16),
  ]);
});

test.skipIf(!onPath('cc'))('a unit with no store is exported too: its offset registers, and a tilt curve', async () => {
  const offsets = await played(undefined, { recipe: 'mma8451-offset-flat' });
  const tilt = await played(undefined, { recipe: 'electrolytic-tilt' });
  const header = String(await exported('c', { serial: [offsets.serial, tilt.serial] }));
  expect(header).toContain('These registers are volatile');
  expect(header.replace(/\s+/g, ' ')).toContain(`3, (const int8_t[]){ ${offsets.offsetRegisters.join(', ')} }`);
  expect(header).toContain(tilt.coefficients[3].toExponential());
  execFileSync('cc', ['-std=c99', '-pedantic-errors', '-fsyntax-only', '-xc', '-'], { input: header });
});

test('a file name cannot leave its header or its folder', () => {
  expect(fileName('csv', { lot: '../a"\r\nb' })).toBe('plumbline-___a___b.csv');
});

test('an OpenHTF record has its keys, verdicts and samples, and the same bytes each time', async () => {
  const rig = await testStation(database);
  rig.atPose('5', ({ id, step }) => rig.socket.command({ type: 'redo', activity: id, step, label: '1' }));
  const { run } = await rig.play(undefined, { defect: 'offset' });
  const bytes = await exported('openhtf', { serial: run.serial });
  const record = JSON.parse(bytes);
  expect(await exported('openhtf', { serial: run.serial })).toEqual(bytes);
  expect(Object.keys(record).join(' ')).toBe(
    'dut_id station_id start_time_millis end_time_millis outcome outcome_details marginal metadata code_info phases subtests branches diagnosers diagnoses log_records',
  );
  expect(record).toMatchObject({
    dut_id: run.serial,
    outcome: 'FAIL',
    outcome_details: [],
    marginal: null,
    metadata: { run_id: run.runId, simulated: true, locked: false },
  });
  expect(record.phases.filter(({ name }) => name === 'pose 1').map(({ outcome }) => outcome)).toEqual(['SKIP', 'PASS']);
  const { outcome, measurements } = record.phases.at(-1);
  expect([outcome, measurements[run.cause]]).toMatchObject([
    'FAIL',
    { outcome: 'FAIL', validators: ['-0.12 <= x <= 0.12'], units: { code: 'K40' } },
  ]);
  const attachments = record.phases.flatMap((phase) => phase.attachments['samples.csv'] ?? []);
  expect(attachments).toHaveLength(11);
  const samples = Buffer.from(attachments[10].data, 'base64');
  expect([samples.toString().split('\n')[1], createHash('sha1').update(samples).digest('hex')]).toEqual([
    run.captures[10].samples[0].join(),
    attachments[10].sha1,
  ]);
});

test.skipIf(!hasPdfToText)('a certificate says what the record does, and a failed unit gets none', async () => {
  const run = await played(undefined, { setup: { lot: 'Łódź 批次', operator: 'Партия 한글' } });
  const text = textOf(await exported('pdf', { serial: run.serial }));
  for (const part of [
    'Calibration certificate',
    run.serial,
    'SIMULATED',
    'mma8451-cube, version 1',
    run.station,
    'not surveyed',
    'Written and locked',
    'Before and after',
    '±120 mg',
    run.coefficients[0].toPrecision(7),
    'Łódź 批次',
    'Партия 한글',
    'What the stated error leaves out',
  ])
    expect(text).toContain(part);
  const failed = await played(undefined, { unit: { defect: 'gain' } });
  expect(textOf(await exported('pdf', { serial: failed.serial }))).toMatch(/^Failure report.*Not written.*FAIL/s);
});

test('an export that is dropped half way frees its connection', async () => {
  for (let i = 0; i < 12; i++) {
    const pieces = FORMATS.samples.write(database, {});
    await pieces.next();
    await pieces.return();
  }
  expect(database.pool.totalCount - database.pool.idleCount).toBe(0);
});
