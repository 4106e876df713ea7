import { z } from 'zod';
import { axesSchema } from '@/lib/calibration/frames';
import { nameSchema, textSchema } from '@/lib/core/names';

// An I²C accelerometer or IMU as data. docs/sensors.md explains each field, and docs/sensor.schema.json is made from this.

const MOST_STEPS = 64;
export const MOST_WAIT_MS = 3000;

const byte = z.string().regex(/^0x[0-9a-fA-F]{2}$/, 'must be one byte as text, such as "0x0F"');
const word = z.string().regex(/^0x[0-9a-fA-F]{2,4}$/, 'must be one or two bytes as text, such as "0x03FF"');
const rate = z.number().min(10).max(4000);

export const MODE_FIELDS = ['range', 'rate', 'selfTest'] as const;
export type ModeField = (typeof MODE_FIELDS)[number];

const writeWith = <Field extends string>(fields: readonly Field[]) =>
  z.strictObject({
    write: byte.describe('The register.'),
    value: byte,
    with: z.array(z.enum(fields)).max(3).optional().describe('The codes that are added to the value, bit by bit.'),
    bank: z.int().min(0).max(255).optional(),
    readBack: z.boolean().optional().describe('False for a command, or a bit that clears itself.'),
  });
const writeSchema = writeWith(MODE_FIELDS);
export type Write = z.infer<typeof writeSchema>;

const stepsOf = <Schema extends z.ZodType>(write: Schema) =>
  z
    .array(
      z.union(
        [
          write,
          z.strictObject({ waitMs: z.number().min(0).max(MOST_WAIT_MS) }),
          z.strictObject({
            until: byte.describe('The register to watch, for up to half a second.'),
            mask: byte,
            is: byte,
          }),
        ],
        { error: 'must be { write, value }, { waitMs } or { until, mask, is }, with each byte as text such as "0x0F"' },
      ),
    )
    .max(MOST_STEPS);
const stepsSchema = stepsOf(writeSchema);
export type RegisterStep = z.infer<typeof stepsSchema>[number];

const numberSchema = z.strictObject({
  register: byte.describe('The first.'),
  bytes: z.int().min(1).max(4).describe('Of one value.'),
  bits: z.int().min(6).max(32),
  order: z.enum(['little', 'big']).describe('Little has the low byte first.'),
  justified: z.enum(['left', 'right']).describe('Where the bits lie within the bytes.'),
});
export type NumberLayout = Omit<z.infer<typeof numberSchema>, 'register'> & { signed?: boolean };

const fifoSchema = z.strictObject({
  depth: z.int().min(16).max(4096).describe('In samples.'),
  count: z.strictObject({
    register: byte,
    bytes: z.literal([1, 2]),
    order: z.enum(['little', 'big']),
    mask: word,
    overrunMask: word.optional(),
    perSample: z.int().min(1).max(32).describe('1 if it counts samples. If it counts bytes, those of an entry.'),
  }),
  entryBytes: z.int().min(3).max(32),
  dataAt: z.int().min(0).max(29).describe('Bytes of header before x.'),
  burst: z.boolean().describe('Whether one read may take several entries.'),
});

const gyroSchema = z.strictObject({
  start: stepsOf(writeWith(['rate', 'gyroRange', 'fifoRate'])).describe(
    'Follows the other "start". It turns the gyroscope on, and ends with both sensors going into an empty FIFO.',
  ),
  ranges: z
    .array(
      z.strictObject({
        dps: z.number().min(100).max(20_000),
        code: byte,
        countsPerDps: z.number().positive().max(1e6),
      }),
    )
    .min(1)
    .max(16),
  rates: z
    .array(z.strictObject({ hz: rate, code: byte }))
    .min(1)
    .max(16)
    .describe('Those of the rates that both sensors can run at, each with its fifoRate code.'),
  noiseMdpsPerRootHz: z.number().positive().max(1000),
  fifo: fifoSchema
    .extend({
      register: byte.describe('Where it is read.'),
      rotationAt: z
        .int()
        .min(0)
        .max(29)
        .describe("Bytes before the gyroscope's x. Its values are laid out as data says."),
      tag: z
        .strictObject({ mask: byte, acceleration: byte, rotation: byte })
        .optional()
        .describe('Where each entry is of one sensor: the bits of its first byte that say which.'),
    })
    .describe('A turn needs every sample, so a gyroscope is never polled.'),
});

export const descriptionShape = z.strictObject({
  $schema: z.string().max(500).optional(),
  format: z.literal(1).default(1),
  name: nameSchema,
  title: textSchema(32).min(1).describe('What messages call the part.'),
  about: textSchema(500).optional(),
  addresses: z.array(byte).min(1).max(8),
  bootMs: z.number().min(0).max(1000).describe('From power to its first answer.'),
  burstBit: byte.optional().describe('Set in the number of a register, where the part needs that to read on.'),
  bankRegister: byte.optional().describe('Takes the number of a bank. All else is in bank 0, unless a step says.'),
  id: z.strictObject({
    register: byte,
    values: z.array(byte).min(1).max(4).describe('Of that register, and those after it.'),
  }),
  reset: stepsSchema.describe('Leaves the part with no offsets or filters from earlier use.'),
  start: stepsSchema.describe('Sets a mode from any other, and starts the measuring.'),
  running: z
    .strictObject({ register: byte, atPowerUp: byte })
    .describe('A register that "start" changes. If it changes back, the unit was swapped or lost power.'),
  ranges: z
    .array(
      z.strictObject({
        g: z.number().min(1).max(400),
        code: byte.describe('With its bits in their place.'),
        countsPerG: z.number().min(16).max(1e8).describe('Of a value of data.bits bits.'),
        bits: z.int().min(6).max(32).optional().describe('In place of data.bits.'),
      }),
    )
    .min(1)
    .max(16),
  rates: z
    .array(z.strictObject({ hz: rate, code: byte }))
    .min(1)
    .max(16),
  noiseUgPerRootHz: z.number().positive().max(10_000),
  data: numberSchema
    .extend({
      axes: axesSchema
        .optional()
        .describe('Which value is the printed x, y and z, from 1; negative if it is reversed.'),
    })
    .describe("Three values in two's complement. With a FIFO, this is where it is read."),
  ready: z.strictObject({ register: byte, mask: byte }).optional().describe('The bit that tells of a new sample.'),
  fifo: fifoSchema.optional(),
  selfTest: z
    .strictObject({
      rangeG: z.number(),
      rateHz: rate,
      on: byte,
      off: byte,
      settleMs: z.number().min(0).max(1000),
      skip: z.int().min(0).max(100),
      count: z.int().min(1).max(200),
      signed: z.boolean().describe('False if the maker limits only the size of the shift.'),
      typicalMg: z.tuple([z.number(), z.number(), z.number()]).describe('What the simulated part does.'),
    })
    .optional(),
  thermometer: numberSchema
    .extend({
      signed: z.boolean(),
      countsPerC: z.number().refine((value) => Math.abs(value) >= 0.1, 'must be 0.1 or more in size'),
      zeroC: z.number().min(-300).max(300).describe('The temperature at a count of 0.'),
    })
    .optional(),
  gyro: gyroSchema.optional(),
});
export type Description = z.infer<typeof descriptionShape>;

export const isWrite = (step: RegisterStep): step is Write => 'write' in step;

export type Codes = Record<ModeField, number>;

export const byteOf = (step: Write, codes: Codes): number =>
  (step.with ?? []).reduce((value, field) => value | codes[field], Number(step.value));

/** The write that leaves a register of bank 0 as it is while the part measures. */
export const lastWriteTo = ({ start }: Description, register: string): Write | undefined =>
  start.filter(isWrite).findLast((step) => !step.bank && Number(step.write) === Number(register));

/** Every code that a field can have. */
export function codesOf({ ranges, rates, selfTest }: Description, field: ModeField): number[] {
  if (field === 'selfTest') return selfTest ? [0, Number(selfTest.on), Number(selfTest.off)] : [0];
  return (field === 'range' ? ranges : rates).map(({ code }) => Number(code));
}

export const maskOf = (description: Description, field: ModeField): number =>
  codesOf(description, field).reduce((mask, code) => mask | code);

export const descriptionJsonSchema = (): object => ({
  title: 'A Plumbline sensor description',
  ...z.toJSONSchema(descriptionShape, { io: 'input' }),
});
