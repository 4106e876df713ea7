import { z } from 'zod';
import { vec3Schema } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/core/clock';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import type { PartContext, UnitContext } from '@/lib/core/plugin';
import type { Thermometer } from '../instruments/thermometer';
import type { Sensor } from '../sensors/sensor';
import type { Store } from '../stores/store';
import type { UnitWiring } from '../wiring';
import { ANY_RESULT, Guarded } from './guard';
import type { Plugins } from './plugins';
import type { PluginSensorSettings, PluginStoreSettings, PluginThermometerSettings } from './settings';
import { asStation } from './stray-errors';

// A plug-in's sensors, stores and thermometers, as the station's own.

type Wiring = Pick<UnitWiring, 'bus' | 'openLines'> & { plugins: Plugins };

const celsiusSchema = z.number().min(-273).max(1000);
const samplesSchema = z.array(vec3Schema).max(100_000);
const selfTestSchema = z.object({ shiftMg: vec3Schema, movedMg: z.number().min(0) });

export const bytesSchema = (count: number): z.ZodType<Uint8Array> =>
  z.instanceof(Uint8Array).refine(({ length }) => length === count, `must be ${count} bytes`);

function reach(wiring: Wiring, address: string | null, requireLive: () => void): Omit<UnitContext, keyof PartContext> {
  const live = <T>(job: () => Promise<T>): Promise<T> => asStation(() => Promise.resolve().then(requireLive).then(job));
  return {
    address: address ? Number(address) : null,
    bus: {
      get mostBytes() {
        return wiring.bus.mostBytes;
      },
      write: (to, bytes) => live(() => wiring.bus.write(to, bytes)),
      read: (from, pointer, count) => live(() => wiring.bus.read(from, pointer, count)),
      probe: (at) => live(() => wiring.bus.probe(at)),
    },
    async openLines(baudRate) {
      const port = await live(() => wiring.openLines(baudRate));
      return { send: (bytes) => live(() => port.send(bytes)), takeLines: () => port.takeLines() };
    },
  };
}

export function pluginSensor(wiring: Wiring, settings: PluginSensorSettings, clock: Clock): Sensor {
  const { address, rangeG, rateHz, showsSwaps, selfTest, thermometer } = settings;
  const part = new Guarded(wiring.plugins, 'sensors', settings, 'sensor', clock, (requireLive) => ({
    ...reach(wiring, address, requireLive),
    rangeG,
    rateHz,
  }));
  return {
    showsSwaps,
    identify: () => part.call('identify', ANY_RESULT),
    start: () => part.call('start', ANY_RESULT),
    read: async () => ({ samples: await part.call('read', samplesSchema), overrun: false }),
    async requireUndisturbed() {
      if (showsSwaps && !(await part.call('isUndisturbed', z.boolean())))
        throw new SpokenError('unit-changed', phrase('sensor.sensorLostSettings'));
    },
    selfTest: selfTest ? () => part.call('selfTest', selfTestSchema) : undefined,
    readCelsius: thermometer ? () => part.call('readCelsius', celsiusSchema) : undefined,
    close: () => part.close(),
  };
}

export function pluginStore(wiring: Wiring, settings: PluginStoreSettings, clock: Clock): Store {
  const { address, bytes, locks } = settings;
  const part = new Guarded(wiring.plugins, 'stores', settings, 'store', clock, (requireLive) =>
    reach(wiring, address, requireLive),
  );
  return {
    read(count = bytes, from = 0) {
      const size = Math.min(count, bytes - from);
      return part.call('read', bytesSchema(size), from, size);
    },
    // A copy, so that the plug-in cannot change what its memory is compared with.
    write: (block, _before, from = 0) => part.call('write', ANY_RESULT, from, Uint8Array.from(block)),
    lock: locks ? () => part.call('lock', ANY_RESULT) : undefined,
    isLocked: async () => locks && part.call('isLocked', z.boolean()),
    close: () => part.close(),
  };
}

export function pluginThermometer(wiring: Wiring, settings: PluginThermometerSettings, clock: Clock): Thermometer {
  const part = new Guarded(wiring.plugins, 'thermometers', settings, 'thermometer', clock, (requireLive) =>
    reach(wiring, settings.address, requireLive),
  );
  const readCelsius = (): Promise<number> => part.call('readCelsius', celsiusSchema);
  return { identify: async () => void (await readCelsius()), readCelsius, close: () => part.close() };
}
