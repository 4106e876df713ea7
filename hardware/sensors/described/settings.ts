import { z } from 'zod';
import { addressSchema } from '../../bus';
import type { Description } from './description';
import { descriptionSchema } from './flaws';
import adxl345 from './parts/adxl345.json';
import adxl355 from './parts/adxl355.json';
import fxls8974cf from './parts/fxls8974cf.json';
import icm42688p from './parts/icm42688p.json';
import lis2dh12 from './parts/lis2dh12.json';
import lis2dw12 from './parts/lis2dw12.json';
import lis331dlh from './parts/lis331dlh.json';
import lsm6dso from './parts/lsm6dso.json';
import mpu6050 from './parts/mpu6050.json';

const FILES = { lsm6dso, icm42688p, mpu6050, lis2dw12, lis2dh12, fxls8974cf, adxl355, lis331dlh, adxl345 };

export const SHIPPED = Object.fromEntries(
  Object.entries(FILES).map(([name, file]) => [name, descriptionSchema.parse(file)]),
) as Record<keyof typeof FILES, Description>;

/** A recipe's use of a description. It holds the description whole, so that a record needs nothing else to be read. */
export const describedSchema = z
  .strictObject({
    part: z.literal('described'),
    description: descriptionSchema.describe('In a file or a request, also the name of one in the records.'),
    version: z.int().positive().optional().describe("The description's version in the records. Saving fills it in."),
    address: z.string(),
    rangeG: z.number(),
    rateHz: z.number(),
    gyroRangeDps: z.number().optional().describe('With none, a gyroscope stays off.'),
  })
  .superRefine(
    ({ description: { addresses, ranges, rates, gyro }, address, rangeG, rateHz, gyroRangeDps }, context) => {
      const requireAmong = (field: string, value: number, allowed: (string | number)[]): void => {
        if (!allowed.map(Number).includes(value))
          context.addIssue({ code: 'custom', path: [field], message: `must be one of ${allowed.join(', ')}` });
      };
      requireAmong('address', /^0x[0-9a-f]{2}$/i.test(address) ? Number(address) : NaN, addresses);
      requireAmong(
        'rangeG',
        rangeG,
        ranges.map(({ g }) => g),
      );
      requireAmong(
        'rateHz',
        rateHz,
        ((gyroRangeDps && gyro?.rates) || rates).map(({ hz }) => hz),
      );
      if (gyroRangeDps === undefined) return;
      if (gyro)
        requireAmong(
          'gyroRangeDps',
          gyroRangeDps,
          gyro.ranges.map(({ dps }) => dps),
        );
      else
        context.addIssue({ code: 'custom', path: ['gyroRangeDps'], message: 'needs a description with a gyroscope' });
    },
    { when: ({ issues }) => issues.length === 0 },
  );
export type DescribedSettings = z.infer<typeof describedSchema>;

// A recipe can name these two parts directly. They are driven by the shipped descriptions.

export const lis331Schema = z.strictObject({
  part: z.literal('lis331dlh'),
  address: addressSchema([0x18, 0x19]),
  rangeG: z.literal([2, 4, 8]),
  rateHz: z.literal([50, 100, 400, 1000]),
});
export type Lis331Settings = z.infer<typeof lis331Schema>;

export const adxl345Schema = z.strictObject({
  part: z.literal('adxl345'),
  address: addressSchema([0x1d, 0x53]),
  rangeG: z.literal([2, 4, 8, 16]),
  rateHz: z.literal([50, 100, 200]),
});
export type Adxl345Settings = z.infer<typeof adxl345Schema>;

export const asDescribed = (settings: DescribedSettings | Lis331Settings | Adxl345Settings): DescribedSettings =>
  settings.part === 'described' ? settings : { ...settings, part: 'described', description: SHIPPED[settings.part] };
