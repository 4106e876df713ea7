import {
  byteOf,
  codesOf,
  descriptionShape,
  isWrite,
  lastWriteTo,
  maskOf,
  MODE_FIELDS,
  MOST_WAIT_MS,
  type Description,
} from './description';
import { asRun } from './mode';

// Why a description that has the right shape could still not drive a part.

type Flaw = [path: string, cure: string];

function* stepFlaws(description: Description): Generator<Flaw> {
  const { start, bankRegister } = description;
  for (const list of ['reset', 'start'] as const) {
    if (description[list].reduce((ms, step) => ms + ('waitMs' in step ? step.waitMs : 0), 0) > MOST_WAIT_MS)
      yield [list, `must wait no more than ${MOST_WAIT_MS} ms in all`];
    for (const [i, step] of description[list].entries()) {
      if ('until' in step && Number(step.is) & ~Number(step.mask))
        yield [`${list}.${i}.is`, 'has a bit outside the mask'];
      if (!isWrite(step)) continue;
      if (step.bank && !bankRegister) yield [`${list}.${i}.bank`, 'needs a bankRegister'];
      if (step.with && list === 'reset') yield [`${list}.${i}.with`, 'belongs in "start"'];
      const masks = [Number(step.value), ...(step.with ?? []).map((field) => maskOf(description, field))];
      if (masks.some((mask, at) => masks.slice(0, at).some((other) => mask & other)))
        yield [`${list}.${i}`, 'its value and its codes share a bit. Give each code with its bits in their place'];
    }
  }
  for (const field of MODE_FIELDS) {
    if (maskOf(description, field) && !start.filter(isWrite).some((step) => step.with?.includes(field)))
      yield ['start', `never sets the ${field}. Add "with": ["${field}"] to the write that takes it`];
  }
}

function* modeFlaws(description: Description): Generator<Flaw> {
  const { ranges, rates, running, selfTest, data } = description;
  const allDiffer = (values: number[]): boolean => new Set(values).size === values.length;
  if (!allDiffer(codesOf(description, 'range')) || !allDiffer(ranges.map(({ g }) => g)))
    yield ['ranges', 'two have the same g or the same code'];
  if (!allDiffer(codesOf(description, 'rate')) || !allDiffer(rates.map(({ hz }) => hz)))
    yield ['rates', 'two have the same hz or the same code'];
  for (const [i, { g, countsPerG, bits = data.bits }] of ranges.entries()) {
    if (bits > 8 * data.bytes) yield ['data.bits', `${bits} bits do not fit ${data.bytes} bytes`];
    if (g * countsPerG > 1.1 * 2 ** (bits - 1))
      yield [
        `ranges.${i}.countsPerG`,
        `${g} g would not fit ${bits} bits. Count after the shift that justifies a value`,
      ];
  }
  if (selfTest && !ranges.some(({ g }) => g === selfTest.rangeG))
    yield ['selfTest.rangeG', 'must be one of the ranges'];
  if (selfTest && !rates.some(({ hz }) => hz === selfTest.rateHz))
    yield ['selfTest.rateHz', 'must be one of the rates'];
  if (selfTest && Number(selfTest.on) === Number(selfTest.off)) yield ['selfTest.on', 'must differ from selfTest.off'];

  const write = lastWriteTo(description, running.register);
  if (!write || write.readBack === false)
    return yield ['running.register', 'must be one that "start" writes and reads back'];
  const values = codesOf(description, 'range').flatMap((range) =>
    codesOf(description, 'rate').map((code) => byteOf(write, { range, rate: code, selfTest: 0 })),
  );
  if (values.includes(Number(running.atPowerUp)) || values.includes(0xff))
    yield [
      'running',
      'in some mode it reads as at power-up, or as an empty socket, so a swap would not show. Name another',
    ];
}

function* layoutFlaws({ addresses, data, ready, fifo, thermometer }: Description): Generator<Flaw> {
  if (addresses.some((address) => Number(address) < 0x08 || Number(address) > 0x77))
    yield ['addresses', 'must be 7-bit addresses, from 0x08 to 0x77. Halve one that has the read bit in it'];
  if (!ready === !fifo) yield ['ready', 'give either "ready" or "fifo"'];
  if (ready && !Number(ready.mask)) yield ['ready.mask', 'must have a bit set'];
  if (fifo && fifo.dataAt + 3 * data.bytes > fifo.entryBytes) yield ['fifo.entryBytes', 'is too few for three values'];
  if (fifo && fifo.depth * fifo.count.perSample > Number(fifo.count.mask))
    yield ['fifo.count.mask', 'cannot count as far as fifo.depth'];
  if (thermometer && thermometer.bits > 8 * thermometer.bytes) yield ['thermometer.bits', 'do not fit its bytes'];
}

function* gyroFlaws(description: Description): Generator<Flaw> {
  const { gyro, rates, data, ranges } = description;
  if (!gyro) return;
  const { fifo } = gyro;
  if (gyro.rates.some(({ hz }) => !rates.some((one) => one.hz === hz)))
    return yield ['gyro.rates', 'must be among the rates'];
  if (Math.max(fifo.rotationAt, fifo.dataAt) + 3 * data.bytes > fifo.entryBytes)
    yield ['gyro.fifo.entryBytes', 'is too few for the values'];
  if (!fifo.tag && Math.abs(fifo.rotationAt - fifo.dataAt) < 3 * data.bytes)
    yield ['gyro.fifo.rotationAt', "overlaps the accelerometer's values. If entries take turns, give their tag"];
  if (fifo.tag && Number(fifo.tag.acceleration) === Number(fifo.tag.rotation))
    yield ['gyro.fifo.tag', 'must tell the two apart'];
  if (fifo.depth * fifo.count.perSample > Number(fifo.count.mask))
    yield ['gyro.fifo.count.mask', 'cannot count as far as its depth'];
  if (ranges.some(({ bits }) => bits)) yield ['gyro', 'needs data.bits to be the same in every range'];
  for (const [i, { dps, countsPerDps }] of gyro.ranges.entries())
    if (dps * countsPerDps > 1.1 * 2 ** (data.bits - 1))
      yield [`gyro.ranges.${i}.countsPerDps`, `${dps} °/s would not fit ${data.bits} bits`];
  if (gyro.ranges.length > 1 && !gyro.start.some((step) => 'write' in step && step.with?.includes('gyroRange')))
    yield ['gyro.start', 'never sets the range. Add "with": ["gyroRange"] to the write that takes it'];
  const { dps } = gyro.ranges[0];
  const running = asRun({ description, rangeG: ranges[0].g, rateHz: gyro.rates[0].hz, gyroRangeDps: dps }).description;
  for (const [path, cure] of stepFlaws(running))
    if (![...stepFlaws(description)].some(([own]) => own === path))
      yield ['gyro.start', `after "start", at ${path}: ${cure}`];
}

export const descriptionSchema = descriptionShape.superRefine(
  (description, context) => {
    for (const flaws of [layoutFlaws, stepFlaws, modeFlaws, gyroFlaws])
      for (const [path, message] of flaws(description))
        context.addIssue({ code: 'custom', path: path.split('.'), message });
  },
  { when: ({ issues }) => issues.length === 0 },
);
