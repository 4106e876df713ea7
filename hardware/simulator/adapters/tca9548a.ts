import type { Bench } from '../bench';
import { Wire, type Target } from '../wire';

/** A TCA9548A with a bench on each channel. A new choice of channels takes effect at the STOP. */
export class SimulatedTca9548a implements Target {
  /** The bus on the adapter's side. */
  readonly wire: Wire;
  private register = 0;
  private connected = 0;

  constructor(
    private readonly address: number,
    benches: Bench[],
  ) {
    this.wire = new Wire(() => [
      this,
      ...benches.flatMap((bench, i) => (this.connected & (1 << i) ? bench.targets : [])),
    ]);
  }

  start(address: number): boolean {
    return address === this.address;
  }

  write(byte: number): boolean {
    this.register = byte;
    return true;
  }

  read(): number {
    return this.register;
  }

  stop(): void {
    this.connected = this.register;
  }
}
