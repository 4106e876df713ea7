import { z } from 'zod';
import { ADAPTER_NAMES, type AdapterName } from '@/hardware/adapters/catalogue';
import { MultiplexerChannel } from '@/hardware/adapters/tca9548a';
import { hex, type I2cBus } from '@/hardware/bus';
import { scanBus, usualPartAt } from '@/hardware/bus-scan';
import { listPorts, SLOW_ROUND_TRIP_MS, withAdapter, type Contact } from '@/hardware/discover';
import { isTmp117 } from '@/hardware/instruments/tmp117';
import { adapterSchema, MAX_SOCKETS, type SocketSettings } from '@/hardware/rig';
import { isPlumblineError, PlumblineError } from '../core/errors';
import { portSchema } from '../core/names';
import type { Actor } from '../roles/roles';
import { LATENCY_CURE } from './cures';

const CHANNELS = [0, 1, 2, 3, 4, 5, 6, 7];

export const probeSchema = z.strictObject({ port: portSchema.optional(), type: z.enum(ADAPTER_NAMES).optional() });

const partSchema = z.object({ channel: z.int().nullable(), address: z.string(), likely: z.string().nullable() });
type Part = z.infer<typeof partSchema>;

export const findingsSchema = z.object({
  ports: z.array(
    z.object({ port: z.string(), found: z.string(), advice: z.string().nullable(), parts: z.array(partSchema) }),
  ),
  /** A draft for the rig file, with one socket for each bus. */
  sockets: z.array(z.unknown()),
});
export type Findings = z.infer<typeof findingsSchema>;

async function partsOn(bus: I2cBus, channel: number | null): Promise<Part[]> {
  const parts: Part[] = [];
  for (const address of await scanBus(bus)) {
    const usual = usualPartAt(address);
    const likely = usual === 'ADS1115' && (await isTmp117(bus, address)) ? 'TMP117' : usual;
    parts.push({ channel, address: hex(address), likely });
  }
  return parts;
}

async function allParts({ connection }: Contact): Promise<Part[]> {
  const parts = await partsOn(connection, null);
  const multiplexer = parts.find(({ likely }) => likely === 'TCA9548A');
  if (!multiplexer) return parts;
  const behind = [multiplexer];
  for (const channel of CHANNELS) {
    const bus = new MultiplexerChannel(connection, { part: 'tca9548a', address: multiplexer.address, channel });
    behind.push(...(await partsOn(bus, channel)).filter(({ address }) => address !== multiplexer.address));
  }
  return behind;
}

function socketsFor(adapter: SocketSettings['adapter'], parts: Part[]): Omit<SocketSettings, 'name'>[] {
  const channels = [...new Set(parts.flatMap(({ channel }) => channel ?? []))];
  return (channels.length > 0 ? channels : [null]).map((channel) => {
    const at = (name: string): string | undefined =>
      parts.find((part) => part.likely === name && part.channel === channel)?.address;
    const thermometer = at('TMP117');
    const adc = at('ADS1115');
    return {
      adapter,
      ...(channel !== null && { multiplexer: { part: 'tca9548a', address: parts[0].address, channel } }),
      ...(thermometer && { thermometer: { part: 'tmp117', address: thermometer } }),
      ...(adc && { adc: { part: 'ads1115', address: adc } }),
    };
  });
}

type Finding = Findings['ports'][number] & { sockets: ReturnType<typeof socketsFor> };

async function probePort(actor: Actor, port: string, types: AdapterName[]): Promise<Finding> {
  const refusals = new Set<string>();
  for (const type of types) {
    const adapter = adapterSchema.parse({ type, port });
    try {
      return await withAdapter(adapter, async (contact) => {
        const { identity, roundTripMs } = contact;
        if (actor.simulated && !identity.simulated)
          throw new PlumblineError(
            'forbidden',
            'It is a real adapter. Start with --no-rig, and sign in with a real account.',
          );
        const parts = await allParts(contact);
        const found = `${identity.product} ${identity.serialNumber}, ${roundTripMs.toFixed(1)} ms a round trip`;
        const advice = roundTripMs > SLOW_ROUND_TRIP_MS ? LATENCY_CURE : null;
        return { port, found, advice, parts, sockets: socketsFor(adapter, parts) };
      });
    } catch (error) {
      if (!isPlumblineError(error)) throw error;
      refusals.add(error.message);
      // Only an adapter that does not answer may be one of another type.
      if (error.code !== 'adapter') break;
    }
  }
  return { port, found: 'No adapter is ready', advice: [...refusals].join(' '), parts: [], sockets: [] };
}

/** With no port named, only those with an adapter's USB ids are opened: another might be a positioner's or a chamber's. */
export async function probe(actor: Actor, { port, type }: z.infer<typeof probeSchema>): Promise<Findings> {
  const findings: Finding[] = [];
  if (port) findings.push(await probePort(actor, port, type ? [type] : ADAPTER_NAMES));
  else
    for (const { path, likely } of await listPorts()) if (likely) findings.push(await probePort(actor, path, [likely]));
  const sockets = findings.flatMap((finding) => finding.sockets).slice(0, MAX_SOCKETS);
  return {
    ports: findings.map(({ sockets: _, ...finding }) => finding),
    sockets: sockets.map((socket, i) => ({ name: `${i + 1}`, ...socket })),
  };
}
