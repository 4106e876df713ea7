import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { MAX_SOCKETS } from '@/hardware/rig';
import { WORLD_NAMES } from '@/hardware/simulator/world/world';
import { Gate } from '@/lib/access/gate';
import { hasAdministrator } from '@/lib/access/users';
import { HurriedClock, PacedClock } from '@/lib/core/clock';
import { VERSION } from '@/lib/installation';
import { loadCatalogues } from '@/lib/language/catalogues';
import { log } from '@/lib/log';
import type { Records } from '@/lib/records/postgres/open';
import { hasHands, provideServices } from '@/lib/services';
import { checkStored } from '@/lib/setup/check-records';
import { rigFactsOf } from '@/lib/simulation/pilot';
import { workInBackground } from '@/lib/station/background';
import { observe } from '@/lib/station/metrics';
import type { Station } from '@/lib/station/station';
import { readSmallFile } from '../files';
import { parseOptions, pathOption, wholeNumber } from '../options';
import { checkRecipeFile, chooseRecipe, readRig } from '../products';
import { dataFolder, withRecords } from '../records';
import { ReportProcess } from '../report-process';
import { listen, type WebServer } from '../server';
import { buildPages } from '../setup/prepare.js';
import { withStation } from '../station';

const optionsSchema = z
  .object({
    port: wholeNumber(0, 65_535),
    host: z.string().min(1, 'must not be empty'),
    data: z.string().optional(),
    rig: z.union([pathOption, z.literal(false)], { error: 'must not be empty' }).optional(),
    sockets: wholeNumber(1, MAX_SOCKETS).optional(),
    recipe: pathOption.optional(),
    tlsCert: pathOption.optional(),
    tlsKey: pathOption.optional(),
    publicUrl: z.url({ protocol: /^https?$/, error: 'must start with http:// or https://' }).optional(),
    automated: z.boolean().optional(),
    world: z.enum(WORLD_NAMES).optional(),
    hurry: z.boolean().optional(),
    oneProcess: z.boolean().optional(),
    newAdmin: z.boolean().optional(),
  })
  .refine(({ tlsCert, tlsKey }) => !tlsCert === !tlsKey, { path: ['tlsKey'], error: 'goes together with --tls-cert' })
  // Only on a paced clock can a report hold up the process without overrunning a sensor's FIFO.
  .refine(({ oneProcess, hurry, rig }) => !oneProcess || (hurry && rig === undefined), {
    path: ['oneProcess'],
    error: 'goes with --hurry, on the simulated rig',
  })
  .superRefine((options, context) => {
    for (const name of ['automated', 'sockets', 'world'] as const) {
      if (options.rig !== undefined && options[name])
        context.addIssue({ code: 'custom', path: [name], message: 'is for the simulated rig only' });
    }
  });
type Options = z.infer<typeof optionsSchema>;

function sessionSecret(folder: string): string {
  const file = path.join(folder, 'session-secret');
  fs.mkdirSync(folder, { recursive: true });
  if (!fs.statSync(file, { throwIfNoEntry: false })?.size)
    fs.writeFileSync(file, randomBytes(32).toString('hex'), { mode: 0o600 });
  return fs.readFileSync(file, 'utf8');
}

async function serve(
  options: Options,
  server: WebServer,
  records: Records,
  station: Station | null,
  stop: AbortSignal,
): Promise<void> {
  const { database, reports } = records;
  const simulated = options.rig === undefined;
  const folder = dataFolder(options.data);
  const secure = server.url.startsWith('https:');
  const access = {
    secret: sessionSecret(folder),
    secure,
    oneClick: simulated && server.loopbackOnly,
  };
  const gate = new Gate(database, access);
  const rig = station && (station.simulated ? 'simulated' : 'real');
  const simulatedRig = station && hasHands(station) ? rigFactsOf(station, options.world) : null;
  const second =
    station && !options.oneProcess
      ? new ReportProcess({ ...access, rig, dataFolder: folder, databaseUrl: records.url, simulatedRig })
      : null;
  provideServices({
    database: reports,
    gate,
    rig,
    station,
    catalogues: loadCatalogues(folder),
    metrics: observe(database, station),
    version: VERSION,
    dataFolder: folder,
    fillHistory: null,
    simulatePilot: null,
  });
  await server.servePages(gate, second);

  for (const { view } of station?.sockets ?? []) if (view.notice) log.warn({ socket: view.socket }, view.notice);
  for (const { what, found, cure = '' } of await checkStored(database.pool))
    log.warn(`${what}: ${found}. ${cure}`.trim());
  if (!server.loopbackOnly && !secure) log.warn('Passwords cross the network unencrypted. See --tls-cert.');
  if (options.newAdmin || !(gate.oneClick || (await hasAdministrator(database))))
    console.log(
      `Make an administrator with this one-time link: ${server.url}/sign-in/first#${gate.invite(!options.newAdmin)}`,
    );
  if (!process.env.DATABASE_URL) console.error(`The records are in ${folder}.`);
  console.log(`Plumbline is ready at ${server.url}${simulated ? ' (simulated rig)' : station ? '' : ' (no rig)'}`);
  await workInBackground(database, station, stop);
  await second?.close();
}

export async function start(given: unknown): Promise<void> {
  const options = parseOptions(optionsSchema, given);
  const { host, port, tlsCert, tlsKey, publicUrl, sockets, automated, world } = options;
  const real = options.rig ? await readRig(options.rig) : null;
  await checkRecipeFile(options.recipe);
  const tls = tlsCert && tlsKey ? { cert: await readSmallFile(tlsCert), key: await readSmallFile(tlsKey) } : undefined;
  const server = await listen({ host, port, tls, publicUrl: publicUrl ? new URL(publicUrl) : undefined });
  try {
    buildPages();
    await withRecords(options.data, async (records, asked) => {
      const { database } = records;
      const recipe = options.recipe && (await chooseRecipe(database, options.recipe, options.rig === undefined));
      if (options.rig === false) return serve(options, server, records, null, asked);
      const simulation = { sockets, automated, world, clock: options.hurry ? new PacedClock() : new HurriedClock() };
      await withStation(database, { real, data: options.data, recipe, simulation }, asked, (station, stop) =>
        serve(options, server, records, station, stop),
      ).finally(() => server.close());
    });
  } finally {
    server.close();
  }
}
