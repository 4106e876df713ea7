// Bosch's BMI270 as a plug-in. A description cannot drive it, because it must be sent an image after every reset.
// That image is Bosch's work, under its own licence: save bmi270_config_file from their SensorAPI as 8,192 raw bytes.
import fs from 'node:fs';
import path from 'node:path';
import { definePlugin } from 'plumbline/plugin';

const REGISTER = {
  id: 0x00,
  status: 0x03,
  data: 0x0c,
  internalStatus: 0x21,
  rate: 0x40,
  range: 0x41,
  load: 0x59,
  loadPosition: 0x5b,
  loadData: 0x5e,
  storedOffsets: 0x70,
  powerSaving: 0x7c,
  power: 0x7d,
  command: 0x7e,
};
const ID = 0x24;
const RESET = 0xb6;
const LOADED = 1;
const ACCELEROMETER_ON = 0x04;
const NEW_SAMPLE = 0x80;
const OFFSETS_APPLIED = 0x08;
/** Performance mode, with the normal filter. */
const FILTER = 0xa0;
const RATE_CODES = { 25: 6, 50: 7, 100: 8, 200: 9, 400: 10 };
const RANGES_G = [2, 4, 8, 16];
const IMAGE_BYTES = 8192;

function readImage({ settings, folder }) {
  if (typeof settings.image !== 'string') throw new Error('Its settings need "image": the file of the start-up image.');
  const image = fs.readFileSync(path.resolve(folder, settings.image));
  if (image.length !== IMAGE_BYTES) throw new Error(`The image has ${image.length} bytes, and must have ${IMAGE_BYTES}.`);
  return image;
}

function bmi270(context) {
  const { bus, address, rangeG, rateHz, sleep } = context;
  const get = async (register) => (await bus.read(address, [register], 1))[0];
  const put = (register, ...bytes) => bus.write(address, [register, ...bytes]);
  const set = async (register, value) => {
    await put(register, value);
    if ((await get(register)) !== value) throw new Error(`Register ${register} did not take ${value}.`);
  };

  async function loadImage() {
    const image = readImage(context);
    // A position is counted in words, so each piece has an even length.
    const size = Math.min(128, bus.mostBytes) & ~1;
    await put(REGISTER.load, 0);
    for (let at = 0; at < image.length; at += size) {
      await put(REGISTER.loadPosition, (at / 2) & 0x0f, (at / 2) >> 4);
      await put(REGISTER.loadData, ...image.subarray(at, at + size));
    }
    await put(REGISTER.load, 1);
    await sleep(20);
    if (((await get(REGISTER.internalStatus)) & 0x0f) !== LOADED) throw new Error('The part refuses the image.');
  }

  return {
    async identify() {
      await sleep(2);
      if ((await get(REGISTER.id)) !== ID) throw new Error('The part is no BMI270.');
      // The reset may take the acknowledgement with it.
      await put(REGISTER.command, RESET).catch(() => undefined);
      await sleep(2);
      await put(REGISTER.powerSaving, 0);
      await sleep(1);
      await loadImage();
      if ((await get(REGISTER.storedOffsets)) & OFFSETS_APPLIED) throw new Error('The part applies offsets that are stored in it.');
    },
    async start() {
      if (!RATE_CODES[rateHz] || !RANGES_G.includes(rangeG)) throw new Error(`It has no mode of ${rangeG} g at ${rateHz} Hz.`);
      await set(REGISTER.rate, FILTER | RATE_CODES[rateHz]);
      await set(REGISTER.range, RANGES_G.indexOf(rangeG));
      await set(REGISTER.power, ACCELEROMETER_ON);
      await sleep(50);
    },
    async read() {
      if (!((await get(REGISTER.status)) & NEW_SAMPLE)) return [];
      const data = Buffer.from(await bus.read(address, [REGISTER.data], 6));
      return [[0, 2, 4].map((at) => data.readInt16LE(at))];
    },
    isUndisturbed: async () => (await get(REGISTER.power)) === ACCELEROMETER_ON,
  };
}

export default definePlugin({
  name: 'bosch',
  // The image takes some seconds through a slow adapter.
  deadlineMs: 30_000,
  check: (context) => void readImage(context),
  sensors: { bmi270 },
});
