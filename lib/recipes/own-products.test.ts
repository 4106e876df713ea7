import { expect, test } from 'vitest';
import { OWN_COMMANDS, OWN_STRUCT, PLAIN_EEPROM } from '@/benchmarks/examples';
import { SHIPPED } from '@/hardware/sensors/described/settings';
import { SimulatedEeprom } from '@/hardware/simulator/stores/eeprom';
import { Random } from '@/hardware/simulator/world/random';
import { VirtualClock } from '../core/clock';
import { parseOrRefuse } from '../core/errors';
import { builtInRecipe } from './built-in';
import { expandRecipe } from './expand';
import { limitWarningTexts } from './limit-warnings';
import { recipeSchema } from './problems';

const fields = (recipe) => recipe.layout.fields;

test.each([
  [PLAIN_EEPROM, (one) => (one.lockPolicy = 'automatic'), /lockPolicy: must be "never"/],
  [PLAIN_EEPROM, (one) => (one.store.offset = 4000), /takes 116 bytes, but the 24c32 has room for 96/],
  [
    PLAIN_EEPROM,
    (one) => (one.thermal = builtInRecipe('mma8451-thermal').thermal),
    /store\.markAt: must be the address of 8 spare bytes/,
  ],
  [PLAIN_EEPROM, (one) => (one.store.markAt = 250), /store\.markAt: must lie clear/],
  [PLAIN_EEPROM, (one) => (one.sensor.rateHz = 100), /sensor\.rateHz: must be one of 26, 52, 104/],
  [PLAIN_EEPROM, (one) => (one.sensor.address = '0x68'), /sensor\.address: must be one of 0x6A, 0x6B/],
  [OWN_STRUCT, (one) => (one.poses.angles = one.poses.angles.slice(0, 3)), /poses\.angles: /],
  [OWN_STRUCT, (one) => (one.poses.angles[1].rollDeg = 40), /poses: each must lie 30°/],
  [OWN_STRUCT, (one) => (one.poses.set = 'cube'), /poses\.angles: must list/],
  [OWN_STRUCT, (one) => (fields(one)[2].scale = 32_768), /too narrow.*the i16 of the field matrix/],
  [OWN_STRUCT, (one) => (fields(one)[2].scale = 16), /lose \d+.* mg to rounding/],
  [OWN_STRUCT, (one) => (fields(one)[2].holds = 'gains'), /lack some of what linear12 fits/],
  [OWN_STRUCT, (one) => (fields(one)[1].axis = 'x'), /need an offset or a bias for each axis/],
  [OWN_STRUCT, (one) => (fields(one)[0].value = 70_000), /fields\[0\]\.value: does not fit u16/],
  [OWN_STRUCT, (one) => (fields(one)[3].type = 'u8'), /fields\[3\]\.type: must be u16/],
  [OWN_STRUCT, (one) => (fields(one)[0].name = 'a; int b'), /fields\[0\]\.name: must be a name that C allows/],
  [OWN_STRUCT, (one) => (one.fit.model = 'cubic15'), /layout: holds a matrix and an offset/],
  [OWN_COMMANDS, (one) => (one.serial.maxLength = 20), /serial\.maxLength/],
  [
    OWN_COMMANDS,
    (one) => (one.store.write.send = 'CAL WRITE {offset} {data}'),
    /store\.write\.send: has no place \{data\}/,
  ],
  [OWN_COMMANDS, (one) => (one.store.write.send = 'W {offset} {hex}\nLOCK'), /store\.write\.send: must be one line/],
  [OWN_COMMANDS, (one) => (one.store.write.answer = '{any}'), /store\.write\.answer: needs some words/],
  [OWN_COMMANDS, (one) => (one.store.read.send = 'CAL READ'), /store\.read: needs the place \{offset\}/],
  [OWN_COMMANDS, (one) => (one.store.locked = null), /store\.locked: goes together/],
  [OWN_COMMANDS, (one) => (one.store.save.send = 'CAL LOCK'), /two of the commands are the same/],
  [OWN_COMMANDS, (one) => (one.store.id = null), /store\.markAt/],
  [OWN_COMMANDS, (one) => (one.store.baudRate = 9600), /store\.baudRate/],
])('a product that could not be written is refused with the field: %#', (base, change, cause) => {
  const recipe = structuredClone(base);
  change(recipe);
  expect(() => parseOrRefuse(recipeSchema, recipe, 'The recipe')).toThrow(cause);
});

test('a recipe that extends another gives only what differs, and needs a name of its own', async () => {
  const sources = { recipe: builtInRecipe, sensor: async (name) => ({ description: SHIPPED[name] }) };
  const given = {
    extends: 'lsm6dso-cube',
    name: 'mine',
    sensor: { description: 'mpu6050', address: '0x69', rateHz: 100 },
    limits: { noiseMg: 6 },
  };
  expect(recipeSchema.parse(await expandRecipe(given, sources))).toMatchObject({
    sensor: { description: { name: 'mpu6050' }, version: undefined, rangeG: 2 },
    limits: { noiseMg: 6, offsetMg: 120 },
  });
  await expect(expandRecipe({ extends: 'lsm6dso-cube' }, sources)).rejects.toThrow(/needs a "name"/);
});

test("a small EEPROM may answer at its neighbour's address, unless the recipe says that it heeds its pins", () => {
  const store = { part: '24c02', address: '0x50', offset: 0, markAt: null };
  const recipe = { ...PLAIN_EEPROM, sensor: { part: 'adxl345', address: '0x53', rangeG: 2, rateHz: 100 }, store };
  const answersAt = (settings) => new SimulatedEeprom(settings, new VirtualClock(), new Random(1)).start(0x53);
  const pinned = { ...store, addressPins: true };
  const warned = (one) => limitWarningTexts(recipeSchema.parse({ ...recipe, store: one })).join();
  expect(warned(store)).toMatch(/store.address may clash.*addressPins/);
  expect(warned(pinned)).not.toMatch(/clash/);
  expect([answersAt(store), answersAt(pinned)]).toEqual([true, false]);
});
