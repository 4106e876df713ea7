import { z } from 'zod';
import { gravitySettingSchema } from '@/lib/calibration/gravity';
import type { Clock } from '@/lib/core/clock';
import { nameSchema, portSchema as port } from '@/lib/core/names';
import { busSettingsSchema } from './adapters/adapter';
import { ADAPTER_NAMES, ADAPTERS } from './adapters/catalogue';
import { Connection, PinConnection, type SocketBus } from './adapters/connection';
import { openI2cDriverPins } from './adapters/i2cdriver';
import { MultiplexerChannel, multiplexerSchema } from './adapters/tca9548a';
import { ads1115Schema } from './instruments/ads1115';
import { chamberSchema, positionerSchema, thermometerSettingsSchema } from './instruments/catalogue';
import { Plugins } from './plugins/plugins';
import { openPluginAdapter, PLUGIN_ADAPTER_MOST_BYTES } from './plugins/rig-parts';
import { MOST_PLUGINS, pluginAdapterSchema, pluginEntrySchema } from './plugins/settings';
import type { LinkTo } from './serial-link';
import { toolSchema } from './stores/tool/settings';

export const MAX_SOCKETS = 8;

const adapterShape = busSettingsSchema.extend({ type: z.enum(ADAPTER_NAMES), port });
export const adapterSchema = adapterShape
  .partial({ speedKhz: true })
  .transform((adapter) => ({ ...adapter, speedKhz: adapter.speedKhz ?? ADAPTERS[adapter.type].usualKhz }))
  .pipe(adapterShape.required());

const socketSchema = z.strictObject({
  name: nameSchema,
  adapter: z.discriminatedUnion('type', [adapterSchema, pluginAdapterSchema]).optional(),
  /** The serial port of a unit that prints its readings. */
  unitPort: port.optional(),
  /** Sockets that share an adapter each have a channel of one multiplexer. */
  multiplexer: multiplexerSchema.optional(),
  /** A second adapter, on the two pins of a keyed MTP part, which must have them to itself. */
  programmer: z.strictObject({ type: z.literal('i2cdriver'), port }).optional(),
  /** Vendors' programmers, by the names that recipes give them. */
  tools: z.record(nameSchema, toolSchema).optional(),
  adc: ads1115Schema.optional(),
  thermometer: thermometerSettingsSchema.optional(),
  positioner: positionerSchema.optional(),
  chamber: chamberSchema.optional(),
  /** The jig at this socket. It must be the only one so named in the plant. Sockets that name the same are posed together. */
  fixture: nameSchema.optional(),
  /** Its row and column on the jig, from 1, so that the screen's tiles can mirror that. */
  place: z.tuple([z.int().min(1).max(4), z.int().min(1).max(MAX_SOCKETS)]).optional(),
});
export type SocketSettings = z.infer<typeof socketSchema>;

type Sockets = { sockets: SocketSettings[] };

const allDiffer = (names: string[]): boolean => new Set(names).size === names.length;

function canSharePort({ adapter, multiplexer: a }: SocketSettings, other: SocketSettings): boolean {
  if (!adapter || adapter.port !== other.adapter?.port) return true;
  const b = other.multiplexer;
  const alike = JSON.stringify(adapter) === JSON.stringify(other.adapter);
  return Boolean(alike && a && b && Number(a.address) === Number(b.address) && a.channel !== b.channel);
}

/** Every port but the adapter's, which sockets may share. */
export const ownPorts = ({ unitPort, programmer, thermometer, positioner, chamber }: SocketSettings): string[] =>
  [
    unitPort,
    ...[programmer, thermometer, positioner, chamber].map((part) => part && 'port' in part && part.port),
  ].flatMap((path) => path || []);

function* socketProblems(socket: SocketSettings, rig: Sockets): Generator<string> {
  const { adapter, unitPort, multiplexer, adc, thermometer, positioner, chamber } = socket;
  const address = thermometer && 'address' in thermometer && thermometer.address ? Number(thermometer.address) : null;
  if (!adapter && (!unitPort || multiplexer || adc || address)) yield 'needs an adapter';
  if (adc && Number(adc.address) === address) yield 'an ADC and a thermometer have the same address';
  if (thermometer?.part === 'mlx90614' && adapter?.speedKhz !== 100) yield 'an MLX90614 needs a speedKhz of 100';
  if ((surveyNameOf(rig, socket) ?? '').length > 64)
    yield "a shared fixture's name and its socket's are too long together";
  // It would start to move at the first scan, with a hand still at the next socket.
  if ((positioner || chamber) && socketsOnFixture(rig, socket).length > 1)
    yield 'a positioner or a chamber serves one socket, on a fixture of its own';
}

/** The hardware of one station. The parts on the unit itself belong to the recipe. */
export const rigSchema = z.strictObject({
  format: z.literal(1).default(1),
  station: nameSchema,
  gravity: gravitySettingSchema.optional(),
  plugins: z
    .array(z.preprocess((entry) => (typeof entry === 'string' ? { module: entry } : entry), pluginEntrySchema))
    .max(MOST_PLUGINS)
    .optional(),
  sockets: z
    .array(socketSchema)
    .min(1)
    .max(MAX_SOCKETS)
    .refine((sockets) => allDiffer(sockets.map(({ name }) => name)), 'two sockets have the same name')
    .refine(
      (sockets) => sockets.every((one, i) => sockets.slice(0, i).every((other) => canSharePort(one, other))),
      'two sockets have the same port, but not the same adapter settings and different channels of one multiplexer',
    )
    .refine(
      (sockets) =>
        allDiffer([...new Set(sockets.flatMap(({ adapter }) => adapter?.port ?? [])), ...sockets.flatMap(ownPorts)]),
      'two devices have the same port',
    )
    .superRefine((sockets, context) => {
      for (const [i, socket] of sockets.entries())
        for (const message of socketProblems(socket, { sockets }))
          context.addIssue({ code: 'custom', path: [i], message });
    }),
});
export type Rig = z.infer<typeof rigSchema>;

/** The names of the sockets that move with this one, its own included. */
export const socketsOnFixture = ({ sockets }: Sockets, { name, fixture }: SocketSettings): string[] =>
  sockets.filter((other) => other.name === name || (fixture && other.fixture === fixture)).map((other) => other.name);

/** Each nest of a shared fixture has errors of its own, so it has surveys of its own: `cube-a.3`. */
export function surveyNameOf(rig: Sockets, settings: SocketSettings): string | null {
  const { fixture = null, name } = settings;
  return socketsOnFixture(rig, settings).length > 1 ? `${fixture}.${name}` : fixture;
}

export function connectAdapter(
  adapter: NonNullable<SocketSettings['adapter']>,
  clock: Clock,
  plugins: Plugins,
  linkTo?: LinkTo,
): Connection {
  if (adapter.type === 'plugin')
    return new Connection(() => openPluginAdapter(plugins, adapter, clock), PLUGIN_ADAPTER_MOST_BYTES);
  const { open, mostBytes } = ADAPTERS[adapter.type];
  return new Connection(() => open({ path: adapter.port, ...linkTo?.(adapter.port) }, adapter, clock), mostBytes);
}

/** One for each socket. No port is opened until it is first used. */
export function connectSockets(
  { sockets }: Sockets,
  clock: Clock,
  linkTo?: LinkTo,
  plugins: Plugins = new Plugins(),
): (SocketBus | null)[] {
  const connections = new Map<string, Connection>();
  return sockets.map(({ adapter, multiplexer }) => {
    if (!adapter) return null;
    const connection = connections.get(adapter.port) ?? connectAdapter(adapter, clock, plugins, linkTo);
    connections.set(adapter.port, connection);
    return multiplexer ? new MultiplexerChannel(connection, multiplexer) : connection;
  });
}

export function connectProgrammer({ programmer }: SocketSettings, clock: Clock, linkTo?: LinkTo): PinConnection | null {
  const path = programmer?.port;
  return path ? new PinConnection(() => openI2cDriverPins({ path, ...linkTo?.(path) }, clock)) : null;
}
