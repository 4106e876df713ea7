// What `plumbline/plugin` exports. Plug-ins rely on these names, so add to them and take none away.

/** An I²C bus with 7-bit addresses. Each call is one whole transaction, and rejects if it is not acknowledged. */
export interface Bus {
  /** The most data that one transaction carries, after a pointer of up to two bytes. */
  readonly mostBytes: number;
  write(address: number, bytes: ArrayLike<number>): Promise<void>;
  /** Writes `pointer`, then reads from there after a repeated START. */
  read(address: number, pointer: ArrayLike<number>, count: number): Promise<Uint8Array>;
  /** Whether anything acknowledges the address. */
  probe(address: number): Promise<boolean>;
}

/** A serial port on which a unit talks in lines. */
export interface Lines {
  send(bytes: Uint8Array): Promise<void>;
  /** The whole lines that have come, without waiting. */
  takeLines(): string[];
}

/** What every part is made with. */
export interface PartContext {
  /** The plug-in's `settings` in the rig file. */
  settings: Record<string, unknown>;
  /** The rig file's folder, for paths in the settings. */
  folder: string;
  /** The part's `options`, from the recipe or the rig file. A recipe comes from a page: never load what it names. */
  options: Record<string, unknown>;
  /** Use these two in place of timers and `Date`, so that tests can run faster than life. */
  sleep(ms: number): Promise<void>;
  now(): number;
}

/** For a sensor, a store or a thermometer. Using a way that the socket lacks throws. */
export interface UnitContext extends PartContext {
  /** From the recipe or the rig file; null for a part on the unit's serial port. */
  address: number | null;
  bus: Bus;
  openLines(baudRate: number): Promise<Lines>;
}

export interface SensorContext extends UnitContext {
  rangeG: number;
  rateHz: number;
}

/** For a device that opens a port of its own. */
export interface DeviceContext extends PartContext {
  port: string;
}

export type Reading = [x: number, y: number, z: number];

interface Closable {
  close?(): Promise<void>;
}

export interface PluginSensor extends Closable {
  /** Rejects unless the right part answers. Leaves it with no offsets from earlier use. */
  identify(): Promise<void>;
  start(): Promise<void>;
  /** Raw counts in the chip's axes: each sample since the last call, once, oldest first. */
  read(): Promise<Reading[]>;
  /** For the recipe's `showsSwaps`: whether the part still holds what `start` set. */
  isUndisturbed?(): Promise<boolean>;
  /** For the recipe's `selfTest`. `movedMg` is how far the reading moved from just before to just after. */
  selfTest?(): Promise<{ shiftMg: Reading; movedMg: number }>;
  /** For the recipe's `thermometer`. */
  readCelsius?(): Promise<number>;
}

export interface PluginStore extends Closable {
  /** From the non-volatile memory itself. */
  read(offset: number, count: number): Promise<Uint8Array>;
  /** Resolves once the bytes are durable. */
  write(offset: number, bytes: Uint8Array): Promise<void>;
  /** Both, for the recipe's `locks`. */
  lock?(): Promise<void>;
  isLocked?(): Promise<boolean>;
}

/** Unlike a `Bus`, it tells of a missing acknowledgement by its result, and rejects only for a fault of its own. */
export interface PluginAdapter extends Closable {
  /** Rejects unless the adapter answers. */
  ping(): Promise<void>;
  /** False if the address or a byte was not acknowledged. With no bytes, it only addresses the part. */
  write(address: number, bytes: Uint8Array): Promise<boolean>;
  /** Up to 32 bytes. Null if the part did not acknowledge. */
  read(address: number, pointer: Uint8Array, count: number): Promise<Uint8Array | null>;
  /** For an M24xxx-D: sends the bytes, then a START in place of the STOP, and gives whether the last was acknowledged. */
  wouldAccept?(address: number, bytes: Uint8Array): Promise<boolean>;
}

export interface PluginThermometer extends Closable {
  readCelsius(): Promise<number>;
}

export interface PluginPositioner extends Closable {
  /** Resolves once the unit rests at these angles. */
  moveTo(pitchDeg: number, rollDeg: number): Promise<void>;
  /** Ends a move at once. */
  stop(): Promise<void>;
}

export interface PluginChamber extends Closable {
  setPoint(celsius: number): Promise<void>;
  /** Of its air. */
  readCelsius(): Promise<number>;
}

type Makers<Context, Part> = Record<string, (context: Context) => Part | Promise<Part>>;

/** A module's default export. Each part has the name by which recipes and rig files ask for it. */
export interface Plugin {
  name: string;
  /** How long any one call may take, from 100 ms to 10 minutes. The default is 10 s. */
  deadlineMs?: number;
  /** Called at start-up. It throws if the settings will not do. */
  check?(context: Pick<PartContext, 'settings' | 'folder'>): void | Promise<void>;
  sensors?: Makers<SensorContext, PluginSensor>;
  stores?: Makers<UnitContext, PluginStore>;
  adapters?: Makers<DeviceContext & { speedKhz: number }, PluginAdapter>;
  thermometers?: Makers<UnitContext, PluginThermometer>;
  positioners?: Makers<DeviceContext, PluginPositioner>;
  chambers?: Makers<DeviceContext, PluginChamber>;
}

export const definePlugin = (plugin: Plugin): Plugin => plugin;
