import fs from 'node:fs';
import ExcelJS from 'exceljs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fitRecording } from '../fit';
import { readRecording } from './read';
import { openTable } from './table';

const clean = fs.readFileSync('examples/octahedron.csv', 'utf8');
const cells = clean
  .trim()
  .split('\n')
  .map((line) => line.split(','));
const join = (rows, separator = ',', ending = '\n') => rows.map((row) => row.join(separator) + ending).join('');
const withBody = (change) => [cells[0], ...cells.slice(1).map((row) => row.map(change))];
const withHeader = (header) => join([header, ...cells.slice(1)]);
const fit = async (content, options = {}) => fitRecording(await openTable([Buffer.from(content)]), options);
const read = async (chunks, options = {}) => {
  const recording = await readRecording(await openTable(chunks), options);
  return Array.from({ length: recording.rows }, (_, row) => recording.reading(row));
};
const expected = await fit(clean);

async function workbook(fill) {
  const book = new ExcelJS.Workbook();
  fill(book);
  return book.xlsx.writeBuffer();
}

describe("gives the clean file's result for", () => {
  const commas = withBody((cell) => cell.replace('.', ','));
  test.each(
    Object.entries({
      tabs: join(cells, '\t'),
      'aligned spaces': join(
        cells.map((row) => row.map((cell) => cell.padStart(12))),
        '',
      ),
      'CRLF and a byte-order mark': `\ufeff${join(cells, ',', '\r\n')}`,
      'CR alone': join(cells, ',', '\r'),
      'UTF-16': Buffer.from(`\ufeff${join(cells, '\t')}`, 'utf16le'),
      'big-endian UTF-16 with no mark': Buffer.from(clean, 'utf16le').swap16(),
      'Windows-1252': Buffer.from(withHeader(['Pitch (°)', 'Roll (°)', 'x', 'y', 'z']), 'latin1'),
      'decimal commas': join(commas, ';'),
      'decimal commas between spaces': join(commas, ' '),
      'quoted decimal commas': join(commas.map((row) => row.map((cell) => `"${cell}"`))),
      'grouped thousands': join(
        withBody((cell) => cell.replace(/(\d)(\d{3}\.)/, '$1,$2')),
        '\t',
      ),
      'a typeset minus': clean.replaceAll('-', '−'),
      'titles, comments and blank rows': `Bench 4, unit 17, 2026\n\n# raw\n${join(cells, ',', '\n,,,,\n\n')}`,
      'trailing separators': join(cells, ',', ',,\n'),
      'capitals and units': withHeader(['PITCH [deg]', 'Roll', 'Acc X (LSB)', 'Acc Y (LSB)', 'Acc Z (LSB)']),
      'a row of units': join(cells.toSpliced(1, 0, ['deg', 'deg', 'counts', 'counts', 'counts'])),
      'a commented header': `# ${join(cells, ' ')}`,
      'a repeated header': join(cells.toSpliced(3, 0, cells[0])),
      'extra columns in any order': join(
        cells.map(([pitch, roll, x, y, z], i) =>
          i
            ? [z, 1, 2, 3, roll, '"a, b\nc"', x, pitch, y]
            : ['az', 'gyro_x', 'gyro_y', 'gyro_z', roll, 'note', 'ax', pitch, 'ay'],
        ),
      ),
    }),
  )('%s', async (_, content) => {
    expect(await fit(content)).toMatchObject({ matrix: expected.matrix, offset: expected.offset, warnings: [] });
  });

  test('a workbook with a cover sheet, a title and formulas', async () => {
    const content = await workbook((book) => {
      book.addWorksheet('Cover').addRow(['Unit 17']);
      const rows = withBody((cell, i) => (i === 2 ? { formula: cell, result: Number(cell) } : Number(cell)));
      book.addWorksheet('Data').addRows([['Octahedron'], [], ...rows]);
    });
    expect((await fit(content)).matrix).toEqual(expected.matrix);
  });

  test.each([
    ['g', 1 / 4096, 0],
    ['mg', 1000 / 4096, 0],
    ['m/s²', 9.80665 / 4096, 0],
    ['unsigned counts', 1, 32768],
  ])('readings in %s, with the poses matched', async (_, factor, zero) => {
    const rows = cells.slice(1).map((row) => row.slice(2).map((cell) => cell * factor + zero));
    const { calibration } = await fit(join(rows.toReversed()), { poses: 'octahedron' });
    calibration.coefficients.forEach((value, i) => expect(value).toBeCloseTo(expected.calibration.coefficients[i], 9));
  });
});

test.each([
  [clean.replace('648.067', 'n/a'), /^Line 3: "x" holds "n\/a", which is not a number/],
  [clean.replace('648.067', ''), /^Line 3: "x" is empty/],
  [clean.replace('648.067', '0x10'), /^Line 3: "x" holds "0x10"/],
  [clean.replace('648.067', '1e999'), /^Line 3: "x" holds "1e999"/],
  [clean.replace('648.067', '648,067'), /^Line 3: it has 6 cells, and the other rows have 5/],
  [clean.replace('648.067', '"648'), /^Line 3: a quotation mark is never closed/],
  [clean.replace('811.351', ''), /^Line 7: "z" is empty/],
  [clean.replaceAll('.', ','), /^Line 2: .*If commas mark decimals/],
  ['x,y,z\nNaN,NaN,NaN\n1,2,3\n', /^Line 2: "x" holds "NaN"/],
  ['oops,2,3\n1,2,3\n1,2,4\n', /^Line 1: column 1 holds "oops"/],
  [join(cells.slice(1)), /not clear which columns.*The columns are: 1 \("6", …\)/],
  ['time,x,y\n1,2,3\n', /not clear which columns/],
  ['x,y,z,x\n1,2,3,4\n', /not clear which columns/],
  ['x (g),y (mg),z (g)\n1,2,3\n', /different units/],
  ['', /is empty/],
  ['x,y,z\n', /no row with three numbers/],
  [Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3]), /not text/],
  ['PK\x03\x04 and no more', /not an xlsx workbook/],
  ['1'.repeat(200_000), /^Line 1: it is over 65536 characters/],
])('a file that cannot be read names the cause (%#)', async (content, reason) => {
  await expect(fit(content)).rejects.toThrow(reason);
});

test('a workbook that unpacks past the limit is refused', async () => {
  const content = await workbook((book) =>
    book.addWorksheet('Big').addRows(Array.from({ length: 1500 }, (_, i) => [`${i}${'x'.repeat(30_000)}`])),
  );
  expect(content.length).toBeLessThan(2 ** 20);
  await expect(fit(content)).rejects.toMatchObject({ code: 'too-large' });
});

test('thousands are told from decimals by the rest of the column', async () => {
  expect(await read([Buffer.from('x\ty\tz\n2,047\t-28\t13\n-31\t2,050\t7\n')])).toEqual([
    [2047, -28, 13],
    [-31, 2050, 7],
  ]);
  expect(await read([Buffer.from('x\ty\tz\n9,807\t0,028\t1,013\n')])).toEqual([[9.807, 0.028, 1.013]]);
});

test('any table, in any dialect, cut into any pieces, reads back exactly', async () => {
  const value = fc.integer({ min: -4e8, max: 4e8 }).map((n) => n / 1e4);
  const dialect = fc.record({
    marks: fc.constantFrom(
      [',', '.'],
      [';', ','],
      [';', '.'],
      ['\t', ','],
      ['\t', '.'],
      [' ', '.'],
      [' ', ','],
      ['|', '.'],
    ),
    ending: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom('utf8', 'utf16le', 'latin1'),
    header: fc.constantFrom(null, ['x', 'y', 'z'], ['AccX', 'AccY', 'AccZ'], ['x(m/s²)', 'y(m/s²)', 'z(m/s²)']),
    title: fc.boolean(),
    piece: fc.integer({ min: 1, max: 50 }),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(value, value, value), { minLength: 1, maxLength: 20 }),
      dialect,
      async (rows, { marks: [separator, mark], ending, encoding, header, title, piece }) => {
        const body = rows.map((row) => row.map((number) => number.toFixed(4).replace('.', mark)));
        const bytes = Buffer.from(
          join([...(title ? [['Log'], []] : []), ...(header ? [header] : []), ...body], separator, ending),
          encoding,
        );
        const chunks = Array.from({ length: Math.ceil(bytes.length / piece) }, (_, i) =>
          bytes.subarray(i * piece, (i + 1) * piece),
        );
        expect(await read(chunks)).toEqual(rows);
      },
    ),
    { numRuns: 400 },
  );
});

test('any damage gives finite figures or a refusal, never a crash', async () => {
  const scraps = fc.oneof(
    fc.constantFrom(',', ';', '"', '\n', '\0', '-', 'e99', 'e-300', '\t', '#', '0,0,0,0,0\n'),
    fc.string({ unit: 'binary', maxLength: 4 }),
  );
  const options = fc.record(
    {
      model: fc.constantFrom('offset3', 'cubic15', 'sphere4', 'ellipsoid7'),
      poses: fc.constant('octahedron'),
      rows: fc.constantFrom('poses', 'samples'),
    },
    { requiredKeys: [] },
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.nat(clean.length), fc.nat(12), scraps), { maxLength: 4 }),
      options,
      async (edits, chosen) => {
        const damaged = edits.reduce(
          (text, [at, count, scrap]) => text.slice(0, at) + scrap + text.slice(at + count),
          clean,
        );
        const outcome = await fit(damaged, chosen).catch((error) => error);
        if (outcome instanceof Error) expect(outcome.name, outcome.stack).toBe('PlumblineError');
        else
          expect([...outcome.matrix.flat(), ...outcome.offset, outcome.residual.rmsMg].every(Number.isFinite)).toBe(
            true,
          );
      },
    ),
    { numRuns: 1000 },
  );
});
