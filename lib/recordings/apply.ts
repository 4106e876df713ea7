import { applyCalibration } from '../calibration/calibration';
import { length, scale } from '../calibration/maths/vector';
import { counted } from '../records/titles';
import type { CalibrationFile } from './calibration-file';
import { findRoles, requireTemperature, type Roles } from './columns';
import { badLine } from './limits';
import { readingsOf, type Table } from './table';

const FAR_FROM_1_G = 0.5;

function rolesFor(table: Table, { columns: earlier }: CalibrationFile, columns: string[] | undefined): Roles {
  try {
    return findRoles(table, { columns });
  } catch (error) {
    if (columns || !earlier || table.header.length > 0) throw error;
    table.warnings.push(
      `The file has no header, so x, y and z are taken from columns ${earlier.join(', ')}, as in the fit.`,
    );
    return findRoles(table, { columns: earlier.map(String) });
  }
}

/** The calibrated readings as CSV, in pieces. What the user should know is added to the table's warnings. */
export async function* applyToTable(
  file: CalibrationFile,
  table: Table,
  options: { columns?: string[]; units?: 'g' | 'm/s2' } = {},
): AsyncGenerator<string> {
  const { calibration } = file;
  const roles = rolesFor(table, file, options.columns);
  const temperature = calibration.thermal && requireTemperature(table, roles);
  const factor = options.units === 'm/s2' ? calibration.gravityMPerS2 : 1;
  const clampedLines = { count: 0, first: 0 };
  const sizes = { rows: 0, far: 0 };
  let header = 'x,y,z\n';
  for await (const readings of readingsOf(table, [...roles.xyz, ...(temperature ? [temperature.at] : [])])) {
    const rows = readings.map(({ line, values: [x, y, z, warmth] }) => {
      const { g, clamped } = applyCalibration(calibration, [x, y, z], temperature?.toCelsius(warmth));
      if (!g.every(Number.isFinite)) throw badLine(line, 'a number is too large to be a reading');
      sizes.rows++;
      if (Math.abs(length(g) - 1) > FAR_FROM_1_G) sizes.far++;
      if (clamped && clampedLines.count++ === 0) clampedLines.first = line;
      return `${scale(g, factor).join()}\n`;
    });
    yield header + rows.join('');
    header = '';
  }
  if (sizes.far > sizes.rows / 2)
    table.warnings.push('Most rows come out far from 1 g. Is the file in the units that the calibration was made in?');
  if (calibration.thermal && clampedLines.count > 0) {
    const range = `${calibration.thermal.minC.toFixed(1)} to ${calibration.thermal.maxC.toFixed(1)} °C`;
    table.warnings.push(
      `The temperature is outside the calibrated ${range} in ${counted(clampedLines.count, 'row')}, the first on line ${clampedLines.first}. It was clamped to that range.`,
    );
  }
}
