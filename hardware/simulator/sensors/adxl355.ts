import { add, type Vec3 } from '@/lib/calibration/maths/vector';
import { SimulatedDescribed } from './described';

const SOFT_RESET = { register: 0x2f, code: 0x52 };
/** No source gives its size. This is enough to spoil a calibration, and too little to fail a unit. */
const WRONG_TRIM_G: Vec3 = [0.02, 0, 0];

/** An ADXL355's soft reset may load its trim wrongly. This one always does, and has a bias until its next power-up. */
export class SimulatedAdxl355 extends SimulatedDescribed {
  private wronglyTrimmed = false;

  override powerCycle(): void {
    this.wronglyTrimmed = false;
    super.powerCycle();
  }

  protected override store(byte: number): boolean {
    this.wronglyTrimmed ||= this.pointer === SOFT_RESET.register && byte === SOFT_RESET.code;
    return super.store(byte);
  }

  protected override accelerationAt(ms: number): Vec3 {
    const sensed = super.accelerationAt(ms);
    return this.wronglyTrimmed ? add(sensed, WRONG_TRIM_G) : sensed;
  }
}
