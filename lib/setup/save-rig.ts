import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import type { Rig } from '@/hardware/rig';
import { audit } from '../records/audit';
import type { Database } from '../records/database';
import type { Actor } from '../roles/roles';

/** A simulated account has a file of its own, so that it cannot change what a real station starts with. */
const rigFileIn = (folder: string, { simulated }: Actor): string =>
  path.join(folder, simulated ? 'rig-simulated.json' : 'rig.json');

/** Only the file may name code and programs, so a page that rewrites it must not lose them. */
const programsSchema = z.object({
  plugins: z.unknown().optional(),
  sockets: z.array(z.object({ name: z.string(), tools: z.unknown().optional() })),
});

function withProgramsOf(file: string, rig: Rig): object {
  let earlier: z.infer<typeof programsSchema>;
  try {
    earlier = programsSchema.parse(JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '')));
  } catch {
    // There is no file, or none that a station could start with. It is kept as a copy either way.
    return rig;
  }
  const toolsOf = (socket: string): unknown => earlier.sockets.find(({ name }) => name === socket)?.tools;
  return {
    ...rig,
    plugins: earlier.plugins,
    sockets: rig.sockets.map((one) => ({ ...one, tools: toolsOf(one.name) })),
  };
}

/** Writes the rig file into the data folder, and keeps any earlier one beside it. No running station is changed. */
export async function saveRig({ prisma }: Database, actor: Actor, folder: string, rig: Rig): Promise<string> {
  const file = rigFileIn(folder, actor);
  await prisma.$transaction(async (transaction) => {
    const entry = { actor: actor.name, simulated: actor.simulated, subject: rig.station, detail: JSON.stringify(rig) };
    await audit(transaction, { action: 'rig', ...entry });
    fs.writeFileSync(`${file}.draft`, `${JSON.stringify(withProgramsOf(file, rig), null, 2)}\n`, { flush: true });
    if (fs.existsSync(file)) fs.copyFileSync(file, file.replace(/\.json$/, `-before-${Date.now()}.json`));
    fs.renameSync(`${file}.draft`, file);
  });
  return file;
}
