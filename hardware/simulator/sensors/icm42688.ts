import { vec3, type Vec3 } from '@/lib/calibration/maths/vector';
import type { DescribedMode } from '../../sensors/described/mode';
import { SimulatedDescribed } from './described';

const REGISTER = { interface: 0x4d, power: 0x4e, filters: 0x52 };
const AT_RESET = { interface: 0x91, filters: 0x11 };
const GYRO_ON = 0x0c;
const FIXED_RANGE = { mask: 0xc0, code: 0x40 };
/** As Linux's driver has it. The data sheet says 2,048. */
const FIFO_BYTES = 2080;
const LEAST_OFF_MS = 150;
const OWN_RANGE_CHANGE_DPS = 100;
const NARROWEST_FILTER_AT_RESET_HZ = 100;

/** The ways of an ICM-42688-P that its makers' and others' drivers guard against. No description says any of them. */
export class SimulatedIcm42688 extends SimulatedDescribed {
  /** Its gyroscope was switched on again too soon after it was switched off. */
  damaged = false;
  private gyroOffAtMs = -Infinity;
  private lastDps: Vec3 = [0, 0, 0];

  protected override store(byte: number): boolean {
    const wasOn = this.isGyroOn();
    const acknowledged = super.store(byte);
    if (wasOn && !this.isGyroOn()) this.gyroOffAtMs = this.clock.now();
    if (!wasOn && this.isGyroOn()) this.damaged ||= this.clock.now() - this.gyroOffAtMs < LEAST_OFF_MS;
    return acknowledged;
  }

  protected override capacity(entryBytes: number): number {
    return Math.floor(FIFO_BYTES / entryBytes);
  }

  protected override bandwidthHz({ rateHz }: DescribedMode): number {
    const atHalfTheRate = (this.setting(REGISTER.filters) ?? AT_RESET.filters) >> 4 === 0;
    return Math.max(rateHz / 2, atHalfTheRate ? 0 : NARROWEST_FILTER_AT_RESET_HZ);
  }

  /** Unless it is told not to, it changes its own range near 100 °/s, and an axis sticks at its last value meanwhile. */
  protected override rotationAt(ms: number): Vec3 {
    const dps = this.damaged ? vec3(() => 0) : super.rotationAt(ms);
    const last = this.lastDps;
    this.lastDps = dps;
    if (((this.setting(REGISTER.interface) ?? AT_RESET.interface) & FIXED_RANGE.mask) === FIXED_RANGE.code) return dps;
    const isFast = (rate: number): boolean => Math.abs(rate) > OWN_RANGE_CHANGE_DPS;
    return vec3((axis) => (isFast(dps[axis]) === isFast(last[axis]) ? dps[axis] : last[axis]));
  }

  private isGyroOn(): boolean {
    return ((this.setting(REGISTER.power) ?? 0) & GYRO_ON) !== 0;
  }
}
