import { z } from 'zod';
import type { Clock } from '@/lib/core/clock';
import type { PlumblineError } from '@/lib/core/errors';
import { portSchema } from '@/lib/core/names';
import { fixed, phrase, type Phrase } from '@/lib/core/phrase';
import { phraseOf, SpokenError } from '@/lib/core/spoken';
import type { LinkOptions } from '../serial-link';
import { OVERSHOOT_C, type Chamber } from './chamber';
import { ModbusUnit } from './modbus';

const MODELS = {
  'watlow-f4': { air: 100, setPoint: 300, low: 602, high: 603, unit: 901, celsius: 1, fahrenheit: 0 },
  'watlow-f4t': { air: 2820, setPoint: 2782, low: 2774, high: 2776, unit: 14080, celsius: 15, fahrenheit: 30 },
};
/** An F4T's first cascade loop, which holds the product at the set point by way of the air. */
const F4T_CASCADE = { air: 4182, setPoint: 4042, low: 4034, high: 4036 };
const F4T_MODE = { loop: 2730, cascade: 4010, off: 62, auto: 10 };
const F4T_EVENTS = { registers: [16594, 16596, 16598, 16600, 16822, 16824, 16826, 16828], on: 63 };
const F4_DECIMALS = 606;
/** An F4 may hold whole degrees. */
const ROUNDING_C = 0.51;
const TRIES = 3;

export const watlowSchema = z
  .strictObject({
    type: z.enum(['watlow-f4', 'watlow-f4t']),
    port: portSchema,
    baudRate: z.literal([9600, 19_200, 38_400]).default(9600),
    unit: z.int().min(1).max(247).default(1),
    /** No recipe may set it outside these. */
    minC: z.number().default(-40),
    maxC: z.number().default(85),
    /** Where it is left when a run ends, however that is. */
    safeC: z.number().default(25),
    settleMinutes: z.number().min(1).max(1440).default(90),
    /** The chamber is controlled by an F4T's cascade loop. */
    cascade: z.boolean().optional(),
    /** The event output of an F4T that its maker has wired to start the chamber. */
    runEvent: z.int().min(1).max(F4T_EVENTS.registers.length).optional(),
  })
  .refine(
    ({ type, cascade, runEvent }) => type === 'watlow-f4t' || !(cascade || runEvent),
    'only an F4T has cascade or runEvent',
  )
  .refine(({ minC, safeC, maxC }) => minC <= safeC && safeC <= maxC, 'safeC must lie between minC and maxC');
export type WatlowSettings = z.infer<typeof watlowSchema>;

/** A controller's temperatures in °C, whatever it talks in. */
interface Temperatures {
  get(register: number): Promise<number>;
  set(register: number, celsius: number): Promise<void>;
}

/** An F4 holds signed integers with a set number of decimals. An F4T holds floats, low word first. */
async function temperaturesOf(modbus: ModbusUnit, type: WatlowSettings['type']): Promise<Temperatures> {
  const model = MODELS[type];
  const [unit] = await modbus.read(model.unit, 1);
  if (unit !== model.celsius && unit !== model.fahrenheit)
    throw new SpokenError('chamber', phrase('chamber.unitNeitherC', { unit }));
  const [gain, zero] = unit === model.celsius ? [1, 0] : [1.8, 32];
  const factor = type === 'watlow-f4' ? 10 ** (await modbus.read(F4_DECIMALS, 1))[0] : null;
  const view = new DataView(new ArrayBuffer(4));
  return {
    async get(register) {
      (await modbus.read(register, factor ? 1 : 2)).forEach((word, i) => view.setUint16(2 * i, word, true));
      return ((factor ? view.getInt16(0, true) / factor : view.getFloat32(0, true)) - zero) / gain;
    },
    set(register, celsius) {
      const value = gain * celsius + zero;
      view.setFloat32(0, value, true);
      if (factor) return modbus.writeOne(register, Math.round(value * factor));
      return modbus.write(register, [view.getUint16(0, true), view.getUint16(2, true)]);
    },
  };
}

/** The first loop of a Watlow F4 or F4T, over Modbus RTU. */
export class Watlow implements Chamber {
  private modbus: ModbusUnit | null = null;

  constructor(
    private readonly settings: WatlowSettings,
    private readonly clock: Clock,
    private readonly options: Partial<LinkOptions>,
  ) {}

  private get registers(): typeof F4T_CASCADE {
    return this.settings.cascade ? F4T_CASCADE : MODELS[this.settings.type];
  }

  async setPoint(celsius: number): Promise<void> {
    await this.hold(celsius);
    if (this.settings.type === 'watlow-f4t') await this.switchOn();
  }

  /** An F4T in standby takes a set point and does nothing. */
  private async switchOn(): Promise<void> {
    const { cascade, runEvent } = this.settings;
    const register = cascade ? F4T_MODE.cascade : F4T_MODE.loop;
    const mode = await this.use(async (_, modbus) => {
      if ((await modbus.read(register, 1))[0] === F4T_MODE.off) await modbus.writeOne(register, F4T_MODE.auto);
      return (await modbus.read(register, 1))[0];
    });
    if (mode !== F4T_MODE.auto) throw this.fault(phrase('chamber.notUnderAutomatic'));
    if (runEvent) await this.use((_, modbus) => modbus.writeOne(F4T_EVENTS.registers[runEvent - 1], F4T_EVENTS.on));
  }

  private async hold(celsius: number): Promise<void> {
    const { minC, maxC } = this.settings;
    const { setPoint, low, high } = this.registers;
    const requireWithin = (whose: Phrase, [least, most]: number[]): void => {
      if (celsius >= least - 0.01 && celsius <= most + 0.01) return;
      throw this.fault(phrase('chamber.mayNotGo', { celsius, whose, least: fixed(least, 1), most: fixed(most, 1) }));
    };
    requireWithin(phrase('chamber.rigLimits'), [minC, maxC]);
    requireWithin(
      phrase('chamber.controllerLimits'),
      await this.use(async ({ get }) => [await get(low), await get(high)]),
    );
    const held = await this.use(({ get, set }) => set(setPoint, celsius).then(() => get(setPoint)));
    if (!(Math.abs(held - celsius) <= ROUNDING_C))
      throw this.fault(phrase('chamber.holdsSetPoint', { held: fixed(held, 1), celsius }));
  }

  async readCelsius(): Promise<number> {
    const { minC, maxC } = this.settings;
    const celsius = await this.use(({ get }) => get(this.registers.air));
    if (celsius >= minC - OVERSHOOT_C && celsius <= maxC + OVERSHOOT_C) return celsius;
    throw this.fault(phrase('chamber.cBeyondRig', { celsius: fixed(celsius, 1), minC, maxC }));
  }

  /** A chamber that somebody has switched off stays off. */
  makeSafe(): Promise<void> {
    return this.hold(this.settings.safeC);
  }

  async close(): Promise<void> {
    await this.modbus?.close();
    this.modbus = null;
  }

  /** Every job may be done twice without harm, so one bad frame does not end a soak of hours. */
  private async use<T>(job: (temperatures: Temperatures, modbus: ModbusUnit) => Promise<T>): Promise<T> {
    const { type, port: path, baudRate, unit } = this.settings;
    for (let tries = 1; ; tries++) {
      try {
        this.modbus ??= await ModbusUnit.open({ path, ...this.options }, baudRate, unit, this.clock);
        return await job(await temperaturesOf(this.modbus, type), this.modbus);
      } catch (error) {
        await this.close();
        if (tries === TRIES) throw this.fault(phrase('chamber.failed', { why: phraseOf(error) }));
      }
    }
  }

  private fault(what: Phrase): PlumblineError {
    return new SpokenError('chamber', phrase('chamber.chamber', { port: this.settings.port, what }));
  }
}
