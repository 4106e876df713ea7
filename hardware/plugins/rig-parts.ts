import { z } from 'zod';
import type { Clock } from '@/lib/core/clock';
import type { PlumblineError } from '@/lib/core/errors';
import { fixed, phrase, type Phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import { asFloating, type Adapter } from '../adapters/adapter';
import { absent } from '../bus';
import { OVERSHOOT_C, type Chamber } from '../instruments/chamber';
import type { Positioner } from '../instruments/positioner';
import { ANY_RESULT, Guarded } from './guard';
import type { PluginKind, Plugins } from './plugins';
import type { PluginAdapterSettings, PluginChamberSettings, PluginDeviceSettings } from './settings';
import { bytesSchema } from './unit-parts';

// A plug-in's adapters, positioners and chambers, as the station's own.

export const PLUGIN_ADAPTER_MOST_BYTES = 32;
const POLL_MS = 20;

export async function openPluginAdapter(
  plugins: Plugins,
  settings: PluginAdapterSettings,
  clock: Clock,
): Promise<Adapter> {
  const { name, port, speedKhz } = settings;
  const part = new Guarded(plugins, 'adapters', settings, 'adapter', clock, () => ({ port, speedKhz }));
  const send = (address: number, bytes: ArrayLike<number>): Promise<boolean> =>
    part.call('write', z.boolean(), address, Uint8Array.from(bytes));
  const read: Adapter['read'] = async (address, pointer, count) =>
    (await part.call('read', bytesSchema(count).nullable(), address, Uint8Array.from(pointer), count)) ??
    Promise.reject(absent(address));
  const ping = (): Promise<void> => part.call('ping', ANY_RESULT);
  await ping().catch((error: unknown) => part.close().then(() => Promise.reject(error)));
  return {
    identity: { product: name, serialNumber: '', simulated: false },
    ping,
    write: async (address, bytes) => ((await send(address, bytes)) ? undefined : Promise.reject(absent(address))),
    read,
    readFast: (address, register, count) => read(address, [register], count).catch(asFloating(count)),
    probe: (address) => send(address, []),
    wouldAccept: (address, bytes) => part.call('wouldAccept', z.boolean(), address, Uint8Array.from(bytes)),
    close: () => part.close(),
  };
}

/** An instrument outlives a run. After a failure it is made afresh, so that one hang does not stop every later run. */
function renewing<Kind extends PluginKind>(make: () => Guarded<Kind>): Pick<Guarded<Kind>, 'call' | 'close'> {
  let part = make();
  return {
    call: (...given) =>
      part.call(...given).catch(async (error: unknown) => {
        await part.close();
        part = make();
        throw error;
      }),
    close: () => part.close(),
  };
}

export function pluginPositioner(plugins: Plugins, settings: PluginDeviceSettings, clock: Clock): Positioner {
  const part = renewing(
    () => new Guarded(plugins, 'positioners', settings, 'positioner', clock, () => ({ port: settings.port })),
  );
  return {
    homes: true,
    assumesFlat: false,
    async moveTo({ pitchDeg, rollDeg }, pause) {
      let moving = true;
      const move = part.call('moveTo', ANY_RESULT, pitchDeg, rollDeg);
      void move.catch(() => undefined).finally(() => (moving = false));
      try {
        while (moving) await pause(POLL_MS);
        await move;
      } catch (error) {
        await part.call('stop', ANY_RESULT).catch(() => undefined);
        throw error;
      }
    },
    close: () => part.close(),
  };
}

export function pluginChamber(plugins: Plugins, settings: PluginChamberSettings, clock: Clock): Chamber {
  const { port, minC, maxC, safeC } = settings;
  const part = renewing(() => new Guarded(plugins, 'chambers', settings, 'chamber', clock, () => ({ port })));
  const fault = (what: Phrase): PlumblineError => new SpokenError('chamber', phrase('chamber.chamber', { port, what }));
  const setPoint = async (celsius: number): Promise<void> => {
    const whose = phrase('chamber.rigLimits');
    if (celsius < minC || celsius > maxC)
      throw fault(phrase('chamber.mayNotGo', { celsius, whose, least: minC, most: maxC }));
    await part.call('setPoint', ANY_RESULT, celsius);
  };
  return {
    setPoint,
    async readCelsius() {
      const celsius = await part.call('readCelsius', z.number());
      if (celsius >= minC - OVERSHOOT_C && celsius <= maxC + OVERSHOOT_C) return celsius;
      throw fault(phrase('chamber.cBeyondRig', { celsius: fixed(celsius, 1), minC, maxC }));
    },
    makeSafe: () => setPoint(safeC),
    close: () => part.close(),
  };
}
