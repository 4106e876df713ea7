import { z } from 'zod';
import type { Clock } from '@/lib/core/clock';
import { ConsoleStore, consoleStoreSchema } from '../console/store';
import { pluginStoreSchema } from '../plugins/settings';
import { familiesByPart, type UnitWiring, type Way } from '../wiring';
import { commandsSchema, CommandsStore } from './commands';
import { Eeprom, eepromAddresses, eepromCapacity, eepromMayAnswerAt, eepromSchema } from './eeprom';
import { m24Addresses, m24Capacity, M24IdPage, m24Schema } from './m24';
import { MODULE_CAPACITY, moduleMtpSchema, ModuleStore } from './mtp/module';
import { MARK_BYTES, type Store } from './store';
import { toolStoreSchema } from './tool/settings';

/** What is known of a store without touching it. */
export interface StoreTraits {
  /** What messages call it. */
  title: string;
  needs: Way;
  /** The most that a block may take. */
  capacity: number;
  /** What it takes of the sensor's bus. */
  addresses: number[];
  /** Where some makers' parts answer at more addresses than that: all of those. */
  mayAnswerAt?: number[];
  locks: boolean;
  /** It gives an id that no other unit has. */
  hasId: boolean;
  /** Where a mark may go, from the start of the block; null if nowhere. */
  markAt: number | null;
}

interface Family<Settings> {
  traits(settings: Settings): Pick<StoreTraits, 'needs' | 'capacity'> & Partial<StoreTraits>;
  create(wiring: UnitWiring, settings: Settings, clock: Clock): Store;
}

const family = <Schema extends z.ZodObject>(
  schema: Schema,
  rest: Family<z.infer<Schema>>,
): typeof rest & { schema: Schema } => ({ schema, ...rest });

const FAMILIES = [
  family(m24Schema, {
    traits: (settings) => ({ needs: 'bus', capacity: m24Capacity(settings), addresses: m24Addresses(settings) }),
    create: ({ bus }, settings, clock) => new M24IdPage(bus, settings, clock),
  }),
  family(moduleMtpSchema, {
    traits: () => ({ needs: 'pins', capacity: MODULE_CAPACITY }),
    create: (wiring, settings, clock) => new ModuleStore(wiring.pins(), settings, clock),
  }),
  family(eepromSchema, {
    traits: (settings) => ({
      needs: 'bus',
      capacity: eepromCapacity(settings),
      addresses: eepromAddresses(settings),
      mayAnswerAt: eepromMayAnswerAt(settings),
      locks: false,
      markAt: settings.markAt === null ? null : settings.markAt - settings.offset,
    }),
    create: ({ bus }, settings, clock) => new Eeprom(bus, settings, clock),
  }),
  family(consoleStoreSchema, {
    traits: ({ bytes }) => ({ needs: 'openLines', capacity: bytes, hasId: true }),
    create: (wiring, settings) => new ConsoleStore(wiring.console(), settings),
  }),
  family(commandsSchema, {
    traits: ({ bytes, lock, id, markAt }) => ({
      needs: 'openLines',
      capacity: bytes,
      locks: lock !== null,
      hasId: id !== null,
      markAt,
    }),
    create: (wiring, settings, clock) => new CommandsStore((baudRate) => wiring.openLines(baudRate), settings, clock),
  }),
  family(pluginStoreSchema, {
    traits: ({ name, address, bytes, locks, markAt }) => ({
      title: name,
      needs: address ? 'bus' : 'openLines',
      capacity: bytes,
      addresses: address ? [Number(address)] : [],
      locks,
      markAt,
    }),
    create: (wiring, settings) => wiring.pluginStore(settings),
  }),
  family(toolStoreSchema, {
    // Whether it has a lock and an id is the rig's to say, and is checked at the scan.
    traits: ({ tool, bytes }) => ({ title: tool, needs: 'tool', capacity: bytes, hasId: true, markAt: null }),
    create: (wiring, settings) => wiring.toolStore(settings),
  }),
] as const;
type Schema = (typeof FAMILIES)[number]['schema'];

export const storeSettingsSchema = z.discriminatedUnion(
  'part',
  FAMILIES.map(({ schema }) => schema) as [Schema, ...Schema[]],
);
export type StoreSettings = z.infer<typeof storeSettingsSchema>;

const familyOf = familiesByPart<Family<StoreSettings>>(FAMILIES);

/** A store that is the station's alone has its mark at its very end. */
export function storeTraits(settings: StoreSettings): StoreTraits {
  const own = familyOf(settings).traits(settings);
  const title = settings.part.toUpperCase();
  return { title, addresses: [], locks: true, hasId: false, markAt: own.capacity - MARK_BYTES, ...own };
}

export const createStore = (wiring: UnitWiring, settings: StoreSettings, clock: Clock): Store =>
  familyOf(settings).create(wiring, settings, clock);
