import { z } from 'zod';
import { applyCalibration } from '../calibration/calibration';
import { length, scale, vec3 } from '../calibration/maths/vector';
import { PlumblineError } from '../core/errors';
import { counted } from '../core/voice';
import type { CalibrationFile } from './calibration-file';
import { badLine } from './limits';
import { fitOptionsSchema } from './options';
import { findRoles, requireTemperature, type Roles } from './reading/columns';
import { readingsOf } from './reading/readings';
import type { Table } from './reading/table';

const FAR_FROM_1_G = 0.5;

export const applyOptionsSchema = fitOptionsSchema
  .pick({ columns: true, gyroColumns: true, temperatureColumn: true, signedBits: true })
  .extend({ units: z.enum(['g', 'm/s2']).optional() });
type Options = z.infer<typeof applyOptionsSchema>;

/** A file with no header has its columns where the recording of the fit had them. */
function rolesFor(table: Table, { columns: earlier, gyro, temperatureColumn }: CalibrationFile, given: Options): Roles {
  const asInFit = table.header.length === 0 && {
    gyroColumns:
      given.gyroColumns ?? (gyro?.asked && table.columns.length >= 6 ? gyro.columns?.map(String) : undefined),
    temperatureColumn: given.temperatureColumn ?? temperatureColumn?.toString(),
  };
  const choice = { ...given, ...asInFit };
  try {
    return findRoles(table, choice);
  } catch (error) {
    if (given.columns || !earlier || !asInFit) throw error;
    table.warnings.push(
      `The file has no header, so x, y and z are taken from columns ${earlier.join(', ')}, as in the fit.`,
    );
    return findRoles(table, { ...choice, columns: earlier.map(String) });
  }
}

/** The calibrated readings as CSV, in pieces. What the user should know is added to the table's warnings. */
export async function* applyToTable(
  file: CalibrationFile,
  table: Table,
  options: Options = {},
): AsyncGenerator<string> {
  const { calibration, gyro } = file;
  if (options.gyroColumns && !gyro) throw new PlumblineError('bad-input', 'The calibration has no gyroscope in it.');
  const roles = rolesFor(table, file, options);
  const temperature = calibration.thermal && requireTemperature(table, roles);
  const rates = ((gyro?.asked || options.gyroColumns) && roles.gyro?.at) || [];
  const factor = options.units === 'm/s2' ? calibration.gravityMPerS2 : 1;
  const clampedLines = { count: 0, first: 0 };
  const sizes = { rows: 0, far: 0 };
  const needed = [...roles.xyz, ...(temperature ? [temperature.at] : [])];
  const signedBits = options.signedBits ?? file.signedBits;
  let header = rates.length > 0 ? 'x,y,z,gyro_x,gyro_y,gyro_z\n' : 'x,y,z\n';
  for await (const readings of readingsOf(table, { needed, optional: rates, signedBits, optionalCounts: 3 })) {
    const rows = readings.map(({ line, values }) => {
      const celsius = temperature?.toCelsius(values[3]);
      const { g, clamped } = applyCalibration(calibration, [values[0], values[1], values[2]], celsius);
      if (!g.every(Number.isFinite)) throw badLine(line, 'a number is too large to be a reading');
      sizes.rows++;
      if (Math.abs(length(g) - 1) > FAR_FROM_1_G) sizes.far++;
      if (clamped && clampedLines.count++ === 0) clampedLines.first = line;
      if (!gyro || rates.length === 0) return `${scale(g, factor).join()}\n`;
      const rate = applyCalibration(
        gyro.calibration,
        vec3((axis) => values[needed.length + axis]),
        celsius,
      ).g;
      return `${scale(g, factor).join()},${rate.every(Number.isFinite) ? rate.join() : ',,'}\n`;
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
