import { phrase } from '../core/phrase';
import { SpokenError } from '../core/spoken';
import type { Database } from '../records/database';
import type { RunFilter } from '../records/filter';
import type { RunRecord } from '../records/run';
import { streamRecords } from '../records/runs/list';

const OPENING = `/* Calibrations exported by Plumbline. C99. Give a block to plumbline_open() to use it. */
#ifndef PLUMBLINE_UNITS_H
#define PLUMBLINE_UNITS_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
  const char *serial, *run_id, *recipe, *lot, *model;
  int locked, simulated;
  size_t coefficient_count;
  /* For each set: W row by row, then V, then C if the model is cubic. A compass's W and V follow.
     A tilt curve gives degrees. Linear: the reading at 0, and per degree. Multi-point: pairs of reading and angle.
     Polynomial: a centre and a span, then the terms in rising powers of (reading - centre) / span. */
  const double *coefficients;
  size_t block_size;
  const uint8_t *block;
  /* OFF_X, OFF_Y and OFF_Z of an MMA845x. These registers are volatile: write them after every power-up and reset.
     Use them or the coefficients, never both. */
  size_t offset_register_count;
  const int8_t *offset_registers;
  /* When this was exported: QA's decision on the unit ("hold", "scrapped", "released", "golden" or ""), and how a later
     run of it ended ("" if there was none). Check both before you use an entry. */
  const char *disposition, *later_outcome;
  const char *error_leaves_out;
  /* A gyroscope's W and V, for each set, which give rad/s. Its block follows the accelerometer's: see plumbline_open_next(). */
  size_t gyro_coefficient_count;
  const double *gyro_coefficients;
} plumbline_unit;

static const plumbline_unit plumbline_units[] = {
`;
const CLOSING = `};

#define PLUMBLINE_UNIT_COUNT (sizeof plumbline_units / sizeof plumbline_units[0])

#endif
`;

/** Users' text goes only into string literals, never into a comment, and all but the plainest bytes of it in octal. */
function cString(text: string): string {
  const characters = [...Buffer.from(text)].map((byte) => {
    const character = String.fromCharCode(byte);
    return /[\w .,;:'()+=@#-]/.test(character) ? character : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `"${characters.join('')}"`;
}

function list(type: string, items: string[], perLine: number): string {
  if (items.length === 0) return '0, NULL';
  const lines = Array.from({ length: Math.ceil(items.length / perLine) }, (_, i) =>
    items.slice(i * perLine, (i + 1) * perLine).join(', '),
  );
  return `${items.length}, (const ${type}[]){\n      ${lines.join(',\n      ')}\n    }`;
}

const doubles = (values: number[]): string =>
  list(
    'double',
    values.map((value) => value.toExponential()),
    3,
  );

function entry(run: RunRecord): string {
  const { serial, runId, recipe, lot, fit, curve, locked, simulated, coefficients, block, offsetRegisters } = run;
  const fields = [
    [serial, runId, recipe, lot ?? '', fit?.calibration.model ?? curve?.kind ?? ''].map(cString).join(', '),
    `/* locked */ ${Number(locked)}, /* simulated */ ${Number(simulated)}`,
    doubles(coefficients),
    list(
      'uint8_t',
      (block?.match(/../g) ?? []).map((byte) => `0x${byte}`),
      16,
    ),
    list('int8_t', offsetRegisters.map(String), 3),
    `/* disposition */ ${cString(run.disposition ?? '')}, /* later outcome */ ${cString(run.laterOutcome ?? '')}`,
    cString(run.errorLeavesOut.join('; ')),
    doubles(run.gyro?.calibration.coefficients ?? []),
  ];
  return `  {\n    ${fields.join(',\n    ')}\n  },\n`;
}

/** One entry for each run that passed and has a block or a curve. */
export async function* toCHeader(database: Database, filter: RunFilter): AsyncGenerator<string> {
  let count = 0;
  for await (const run of streamRecords(database, { outcome: 'pass', ...filter })) {
    if (run.outcome === 'pass' && (run.block || run.curve)) yield (count++ === 0 ? OPENING : '') + entry(run);
  }
  if (count === 0) throw new SpokenError('not-found', phrase('export.noCoefficients'));
  yield CLOSING;
}
