import os from 'node:os';
import { accuracy } from './accuracy';
import { cycle } from './cycle';
import { databaseScale, underLoad } from './database';
import { described } from './described';
import { faultSweep, STORES } from './faults';
import { findings } from './findings';
import { gyroscope } from './gyroscope';
import { jigs } from './jig';
import { largeFiles } from './large-files';
import { learned } from './learned';
import { limits } from './limits';
import { linePage } from './line-page';
import { memory } from './memory';
import { careful, mishaps, swaps } from './mishaps/main';
import { outage } from './outage';
import { plant } from './plant';
import { plantTrial, plantTrialUnmended } from './plant-trial/main';
import { products } from './products';
import { publicRecordings } from './public-recordings';
import { realNoise } from './real-noise';
import { replayed } from './replayed';
import { screen } from './screen';
import { sockets } from './sockets';
import { secondStart } from './start';
import { steady } from './steady';
import { thermal } from './thermal';
import { trim } from './trim';

const BENCHMARKS: Record<string, () => void | Promise<void>> = {
  cycle,
  screen,
  memory,
  start: secondStart,
  accuracy,
  learned,
  jigs,
  limits,
  replayed,
  thermal,
  recordings: publicRecordings,
  'real-noise': realNoise,
  'large-files': largeFiles,
  database: databaseScale,
  'line-page': linePage,
  findings,
  steady,
  products,
  described,
  gyroscope,
  trim,
  careful,
  mishaps,
  swaps,
  outage,
  'plant-trial': plantTrial,
  'plant-trial-unmended': plantTrialUnmended,
  plant,
  sockets,
  'under-load': underLoad,
  ...Object.fromEntries(STORES.map((store) => [`faults-${store}`, () => faultSweep(store)])),
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
if (chosen.some((name) => !Object.hasOwn(BENCHMARKS, name))) {
  console.error(`The benchmarks are: ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}
console.log(`Node ${process.versions.node}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}`);
for (const name of chosen) {
  console.log(`\n${name}`);
  await BENCHMARKS[name]();
}
