import { ADAPTERS } from '@/hardware/adapters/catalogue';
import { MultiplexerChannel } from '@/hardware/adapters/tca9548a';
import { hex, type I2cBus } from '@/hardware/bus';
import { addressList, rigParts, scanBus } from '@/hardware/bus-scan';
import { listPorts, requireSerialPort, SLOW_ROUND_TRIP_MS, withAdapter } from '@/hardware/discover';
import { Grbl } from '@/hardware/instruments/grbl';
import { Plugins } from '@/hardware/plugins/plugins';
import { ownPorts, type Rig, type SocketSettings } from '@/hardware/rig';
import { realClock } from '../core/clock';
import { messageOf } from '../core/errors';
import type { Check } from './check';
import { cureFor, LATENCY_CURE } from './cures';

const TOO_FAST = {
  state: 'warn',
  found: 'at 400 kHz its firmware may leave out a START',
  cure: 'Set speedKhz to 100.',
} as const;

const trouble = (what: string, error: unknown): Check => ({
  what,
  state: 'FAIL',
  found: messageOf(error),
  cure: cureFor(error),
});

export async function checkPorts(): Promise<Check> {
  const ports = (await listPorts()).map(({ path, likely }) => `${path}${likely ? ` (${likely}?)` : ''}`);
  return { what: 'Ports', state: 'ok', found: ports.join(', ') || 'no USB serial port is listed' };
}

async function checkBus(what: string, bus: I2cBus, socket: SocketSettings): Promise<Check> {
  const answering = await scanBus(bus);
  const found = `answers at ${addressList(answering) || 'no address'}`;
  const own = rigParts(socket);
  const missing = own.filter(([address]) => !answering.includes(address));
  if (missing.length > 0) {
    const names = missing.map(([address, name]) => `the ${name} at ${hex(address)}`).join(' and ');
    return { what, state: 'FAIL', found: `${found}, but not ${names}`, cure: 'Check its power and its address pins.' };
  }
  if (answering.length > own.length) return { what, state: 'ok', found };
  return {
    what,
    state: 'warn',
    found: `${found}; no unit answers`,
    cure: 'Put a unit in the socket, and check its contacts.',
  };
}

async function checkAdapter(socket: SocketSettings, plugins: Plugins): Promise<Check[]> {
  const { name, adapter, multiplexer } = socket;
  if (!adapter) return [];
  const what = (part: string): string => `Socket ${name}, ${part}`;
  return withAdapter(
    adapter,
    async ({ connection, identity, roundTripMs }): Promise<Check[]> => {
      const slow = roundTripMs > SLOW_ROUND_TRIP_MS;
      const bus = multiplexer ? new MultiplexerChannel(connection, multiplexer) : connection;
      return [
        {
          what: what('adapter'),
          state: 'ok',
          found: `${identity.product} ${identity.serialNumber} on ${adapter.port}`,
        },
        {
          what: what('latency'),
          found: `${roundTripMs.toFixed(1)} ms a round trip`,
          ...(slow ? { state: 'warn', cure: LATENCY_CURE } : { state: 'ok' }),
        },
        ...(adapter.type !== 'plugin' && adapter.speedKhz > ADAPTERS[adapter.type].usualKhz
          ? [{ what: what('speed'), ...TOO_FAST }]
          : []),
        await checkBus(what('bus'), bus, socket).catch((error: unknown) => trouble(what('bus'), error)),
      ];
    },
    plugins,
  ).catch((error: unknown) => [trouble(what('adapter'), error)]);
}

async function checkPositioner({ name, positioner }: SocketSettings): Promise<Check[]> {
  if (positioner?.type !== 'grbl') return [];
  const what = `Socket ${name}, positioner`;
  try {
    requireSerialPort(positioner.port);
    const problems = await new Grbl(positioner, realClock, {}).problems();
    if (problems.length > 0)
      return problems.map(({ grave, ...problem }) => ({ what, state: grave ? 'FAIL' : 'warn', ...problem }));
    const unseen = positioner.home ? '. They cannot show whether it was built to home without Z' : '';
    return [{ what, state: 'ok', found: `Grbl's settings suit the rig file${unseen}` }];
  } catch (error) {
    return [trouble(what, error)];
  }
}

/** It writes to no unit, and moves and heats nothing. Of the other devices, only a positioner's port is opened. */
export async function* checkRig({ sockets }: Rig, plugins: Plugins = new Plugins()): AsyncGenerator<Check> {
  for (const socket of sockets) {
    yield* await checkAdapter(socket, plugins);
    yield* await checkPositioner(socket);
    for (const port of ownPorts(socket).filter(
      (one) => one !== socket.positioner?.port && (socket.chamber?.type !== 'plugin' || one !== socket.chamber.port),
    )) {
      const what = `Socket ${socket.name}, port`;
      try {
        requireSerialPort(port);
        yield { what, state: 'ok', found: `${port} is there` };
      } catch (error) {
        yield trouble(what, error);
      }
    }
  }
}
