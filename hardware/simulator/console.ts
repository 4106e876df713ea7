import { crc16ccitt } from 'crc';
import type { Clock } from '@/lib/core/clock';
import type { ConsoleSensorSettings } from '../console/sensor';
import { inHex } from '../stores/store';
import type { SimulatedAdapter } from './port';
import type { Element, SensorFault, SimulatedSensor } from './sensors/element';
import { FLASH_WRITE_MS, type SimulatedFlash } from './stores/flash';

const NOISE_G_PER_ROOT_HZ = 99e-6;
const NOISE_DPS_PER_ROOT_HZ = 0.004;
const MOST_LINES_BEHIND = 200;
const MOST_BYTES = 32;

const crcOf = (bytes: Buffer): string => crc16ccitt(bytes).toString(16).toUpperCase().padStart(4, '0');
const framed = (body: string): string => `$${body}*${crcOf(Buffer.from(body, 'latin1'))}\r\n`;

/** A unit whose controller speaks the unit console, and logs on the same port. */
export class SimulatedConsole implements SimulatedSensor, SimulatedAdapter {
  fault: SensorFault | null = null;
  readonly targets = [];
  readonly baudRate = 115_200;
  private heard = '';
  private boot = 0;
  private count = 0;
  private nextSampleMs = Infinity;

  constructor(
    /** Null for a unit whose sensor is read some other way. */
    private readonly sensor: ConsoleSensorSettings | null,
    private readonly element: Element,
    private readonly flash: SimulatedFlash,
    private readonly chipId: string,
    private readonly clock: Clock,
  ) {}

  powerCycle(): void {
    this.boot++;
    this.heard = '';
    this.nextSampleMs = Infinity;
  }

  receive(bytes: Uint8Array): { reply: number[]; busyMs: number } {
    const lines = (this.heard + String.fromCharCode(...bytes)).replaceAll('\r', '').split('\n');
    this.heard = lines.pop() ?? '';
    const writes = this.flash.writes;
    const answers = lines.flatMap((line) => {
      const [, body, tag, command, crc] = /^\$((\d+) (.*))\*([0-9A-F]{4})$/.exec(line) ?? [];
      if (!body || crc !== crcOf(Buffer.from(body, 'latin1'))) return [];
      return `[info] console: ${command.length} characters\r\n${framed(`${tag} ${this.obey(command.split(' '))}`)}`;
    });
    return { reply: [...Buffer.from(answers.join(''))], busyMs: (this.flash.writes - writes) * FLASH_WRITE_MS };
  }

  talk(): { bytes: number[]; nextInMs: number | null } {
    const { sensor, element } = this;
    if (!sensor || this.nextSampleMs === Infinity || this.fault === 'silent') return { bytes: [], nextInMs: null };
    const { countsPerG, rangeG, gyro } = sensor;
    const rateHz = sensor.rateHz * (gyro ? element.clockFactor : 1);
    const now = this.clock.now();
    const noiseG = NOISE_G_PER_ROOT_HZ * Math.sqrt(rateHz / 2);
    let said = '';
    const dropped = Math.max(0, Math.floor(((now - this.nextSampleMs) * rateHz) / 1000) - MOST_LINES_BEHIND);
    this.nextSampleMs += (1000 * dropped) / rateHz;
    this.count += dropped;
    for (; this.nextSampleMs <= now; this.nextSampleMs += 1000 / rateHz) {
      const ms = this.nextSampleMs;
      const counts = element
        .senseAt(ms)
        .map((g, axis) =>
          Math.round(countsPerG * Math.max(-rangeG, Math.min(rangeG, g + noiseG * element.noiseAt(ms, axis)))),
        );
      const rates = (gyro ? element.rateAt(ms) : []).map((dps, axis) => {
        const noisy = dps + NOISE_DPS_PER_ROOT_HZ * Math.sqrt(rateHz / 2) * element.noiseAt(ms, 3 + axis);
        const { countsPerDps = 0, rangeDps = 0 } = gyro ?? {};
        return Math.round(countsPerDps * Math.max(-rangeDps, Math.min(rangeDps, noisy)));
      });
      said += framed(`S ${(this.count = (this.count + 1) % 65_536)} ${[...counts, ...rates].join(' ')}`);
    }
    return { bytes: [...Buffer.from(said)], nextInMs: Math.max(10, this.nextSampleMs - now) };
  }

  private obey([command, first, second]: string[]): string {
    const { flash } = this;
    const offset = Number(first);
    if (command === 'ID')
      return this.fault === 'wrong-id' ? 'ERR UNKNOWN' : `ID ${this.chipId} ${flash.bytes.length} ${this.boot}`;
    if (command === 'START' || command === 'STOP') {
      this.nextSampleMs = command === 'START' ? this.clock.now() + 10 : Infinity;
      return 'OK';
    }
    if (command === 'LOCKED') return `LOCKED ${Number(flash.locked)}`;
    if (command === 'READ') {
      const count = Number(second);
      return count <= MOST_BYTES && flash.has(offset, count)
        ? `DATA ${inHex(flash.bytes.subarray(offset, offset + count))}`
        : 'ERR RANGE';
    }
    if (flash.locked) return 'ERR LOCKED';
    if (command === 'WRITE')
      return second.length <= 2 * MOST_BYTES && flash.write(offset, Buffer.from(second, 'hex')) ? 'OK' : 'ERR RANGE';
    if (command !== 'LOCK') return 'ERR UNKNOWN';
    if (crcOf(Buffer.from(flash.bytes.subarray(0, Number(first)))) !== second) return 'ERR CRC';
    flash.lock();
    return 'OK';
  }
}
