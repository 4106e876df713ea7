/** A part as the bus sees it. Every part hears every START and STOP. */
export interface Target {
  /** Returns whether the part acknowledges this address. */
  start(address: number, reading: boolean): boolean;
  write(byte: number): boolean;
  read(): number;
  stop(): void;
}

const FLOATING = 0xff;

/** A byte and its ACK take nine clocks. */
export const busMs = (bytes: number, speedKhz: number): number => (9 * bytes) / speedKhz;

/** The two lines of a simulated I²C bus, with faults that can be laid on them. */
export class Wire {
  /** SDA is held low: until the bus is clocked free, or for good. */
  stuck: 'until-recovery' | 'shorted' | null = null;
  /** Sees every byte that the adapter sends or reads, and may change it. Null loses the byte, as a glitch does. */
  disturb: ((byte: number, kind: 'address' | 'write' | 'read') => number | null) | null = null;
  private selected: Target[] = [];
  private reading = false;

  constructor(private readonly targets: () => Target[]) {}

  get isWriting(): boolean {
    return this.selected.length > 0 && !this.reading;
  }

  start(addressByte: number): boolean {
    const byte = this.carry(addressByte, 'address');
    this.reading = Boolean((byte ?? 0) & 1);
    const address = byte === null ? -1 : byte >> 1;
    this.selected = this.targets().filter((target) => target.start(address, this.reading));
    return this.selected.length > 0;
  }

  write(sent: number): boolean {
    const byte = this.carry(sent, 'write');
    // A part that has missed a byte is out of step, and ignores the rest of the transaction.
    if (byte === null) this.strayBit();
    if (byte === null || this.reading) return false;
    return this.present()
      .map((target) => target.write(byte))
      .includes(true);
  }

  read(acknowledge: boolean): number {
    if (!this.reading) return FLOATING;
    // Open drain: where two parts share an address, a 0 from either wins.
    const byte = this.present().reduce((level, target) => level & target.read(), FLOATING);
    if (!acknowledge) this.selected = [];
    return this.carry(byte, 'read') ?? FLOATING;
  }

  stop(): void {
    for (const target of this.targets()) target.stop();
    this.selected = [];
  }

  /** A bit that belongs to no whole byte. Every part is then out of step, and ignores the rest of the transaction. */
  strayBit(): void {
    this.selected = this.targets().filter((target) => target.start(-1, false));
  }

  /** A STOP and ten clocks. Returns whether SDA is free. */
  recover(): boolean {
    if (this.stuck === 'until-recovery') this.stuck = null;
    if (!this.stuck) this.stop();
    return !this.stuck;
  }

  /** To an adapter that does not watch the lines, SDA held low is an ACK for everything and zeros for data. */
  readonly blind = {
    start: (addressByte: number): boolean => Boolean(this.stuck) || this.start(addressByte),
    write: (byte: number): boolean => Boolean(this.stuck) || this.write(byte),
    read: (acknowledge: boolean): number => {
      if (!this.stuck) return this.read(acknowledge);
      // A byte that is not acknowledged is nine clocks with SDA let go.
      if (!acknowledge) this.recover();
      return 0;
    },
    stop: (): void => void (this.stuck || this.stop()),
  };

  private present(): Target[] {
    const targets = this.targets();
    return this.selected.filter((target) => targets.includes(target));
  }

  private carry(byte: number, kind: 'address' | 'write' | 'read'): number | null {
    return this.disturb ? this.disturb(byte, kind) : byte;
  }
}
