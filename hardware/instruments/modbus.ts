import modbusSerial from 'modbus-serial';
import type { Clock } from '@/lib/core/clock';
import { DEFAULT_DEADLINE_MS, openFailure, type LinkOptions } from '../serial-link';

/** Frames are told apart by three and a half characters of silence. */
const GAP_MS = 5;

type Client = InstanceType<typeof modbusSerial>;

/** The holding registers of one unit on a Modbus RTU line. */
export class ModbusUnit {
  private constructor(
    private readonly client: Client,
    private readonly clock: Clock,
  ) {}

  static async open(link: LinkOptions, baudRate: number, unit: number, clock: Clock): Promise<ModbusUnit> {
    const { path, binding, deadlineMs = DEFAULT_DEADLINE_MS } = link;
    const client = new modbusSerial();
    // A port that breaks leaves its request unanswered, which tells of it.
    client.on('error', () => undefined);
    client.setID(unit);
    client.setTimeout(deadlineMs);
    await client.connectRTUBuffered(path, { baudRate, ...(binding && { binding }) }).catch((error: unknown) => {
      throw openFailure(path, { word: 'controller' }, error);
    });
    return new ModbusUnit(client, clock);
  }

  async read(register: number, count: number): Promise<number[]> {
    return (await this.ask(register, () => this.client.readHoldingRegisters(register, count))).data;
  }

  /** With function 6, which is all that an F4 takes. */
  async writeOne(register: number, word: number): Promise<void> {
    await this.ask(register, () => this.client.writeRegister(register, word & 0xffff));
  }

  async write(register: number, words: number[]): Promise<void> {
    await this.ask(register, () => this.client.writeRegisters(register, words));
  }

  close(): Promise<void> {
    return new Promise((resolve) => this.client.close(() => resolve()));
  }

  private async ask<T>(register: number, request: () => Promise<T>): Promise<T> {
    await this.clock.sleep(GAP_MS);
    // Some of the library's errors are plain objects.
    return request().catch(({ message }: { message: string }) => {
      throw new Error(`At register ${register}: ${message}.`);
    });
  }
}
