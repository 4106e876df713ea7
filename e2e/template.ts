import fs from 'node:fs';
import { COMMAND, scratchFolder, startStation } from '../test/command';

/** A first start builds the pages, makes a database and migrates it. That is done once, and each test copies the folder. */
export default async function makeTemplate() {
  const folder = scratchFolder();
  await (await startStation(['--data', folder], {}, COMMAND)).stop();
  process.env.PLUMBLINE_TEST_TEMPLATE = folder;
  return () => fs.rmSync(folder, { recursive: true });
}
