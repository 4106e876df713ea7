import { UnitConsole } from '@/hardware/console/console';
import { Ads1115 } from '@/hardware/instruments/ads1115';
import { createThermometer } from '@/hardware/instruments/catalogue';
import type { Thermometer } from '@/hardware/instruments/thermometer';
import type { Plugins } from '@/hardware/plugins/plugins';
import { pluginSensor, pluginStore } from '@/hardware/plugins/unit-parts';
import { createSensor } from '@/hardware/sensors/catalogue';
import type { Sensor } from '@/hardware/sensors/sensor';
import { SerialLink, type LinkTo } from '@/hardware/serial-link';
import { createStore } from '@/hardware/stores/catalogue';
import type { Store } from '@/hardware/stores/store';
import { ToolStore } from '@/hardware/stores/tool/store';
import { UnitPort } from '@/hardware/unit-port';
import type { UnitWiring } from '@/hardware/wiring';
import type { PosedRecipe } from '../../recipes/recipe';
import type { SocketParts } from './parts';
import { needed, toolFor } from './suited';

export interface Drivers {
  sensor: Sensor;
  store: Store | null;
  /** Tells when the unit has reached a temperature: the socket's, or failing that the sensor's own. */
  thermometer: Thermometer | null;
  /** The sensor's own, where the calibration goes by that. */
  ownThermometer: Thermometer | null;
}

/** Does a job with the drivers that a recipe names, and then lets go of any port that they opened. */
export async function withDrivers<T>(
  parts: SocketParts,
  recipe: PosedRecipe,
  job: (drivers: Drivers) => Promise<T>,
  serial: string = '',
): Promise<T> {
  const { settings, connection, programmer, plugins, clock, linkTo } = parts;
  const port = new UnitPort((baudRate) => {
    const path = needed(settings.unitPort, 'scan.unitport', recipe);
    return SerialLink.open({ path, ...linkTo?.(path) }, baudRate);
  });
  const unitConsole = new UnitConsole((baudRate) => port.openLines(baudRate), clock);
  const wiring: UnitWiring & { plugins: Plugins; linkTo?: LinkTo } = {
    linkTo,
    plugins,
    get bus() {
      return needed(connection, 'scan.adapter', recipe);
    },
    adc: () => new Ads1115(wiring.bus, needed(settings.adc, 'scan.adc', recipe), clock),
    pins: () => needed(programmer, 'scan.programmer', recipe),
    openLines: (baudRate) => port.openLines(baudRate),
    console: () => unitConsole,
    pluginSensor: (own) => pluginSensor(wiring, own, clock),
    pluginStore: (own) => pluginStore(wiring, own, clock),
    toolStore: (own) => new ToolStore(toolFor(parts, own, recipe), own, serial),
  };
  const sensor = createSensor(wiring, recipe.sensor, clock);
  const store = recipe.store && createStore(wiring, recipe.store, clock);
  const readCelsius = recipe.kind === 'accelerometer' && recipe.thermal?.thermometer === 'sensor' && sensor.readCelsius;
  const ownThermometer = readCelsius ? { identify: async () => undefined, readCelsius } : null;
  const thermometer = settings.thermometer ? createThermometer(wiring, settings.thermometer, clock) : ownThermometer;
  try {
    return await job({ sensor, store, thermometer, ownThermometer });
  } finally {
    await Promise.all([
      sensor.close?.(),
      store?.close?.(),
      thermometer && 'close' in thermometer && thermometer.close?.(),
    ]);
    await port.close();
  }
}
