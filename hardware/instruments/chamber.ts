/** A temperature chamber. Every fault of its own is a `chamber` error that names the cause. */
export interface Chamber {
  /** Connects if need be, refuses a temperature outside the rig's or the controller's limits, and reads the set point back. */
  setPoint(celsius: number): Promise<void>;
  /** Of its air. It throws if that is beyond the rig's limits, as when the chamber runs away. */
  readCelsius(): Promise<number>;
  /** Goes back to the rig's safe temperature. */
  makeSafe(): Promise<void>;
  close(): Promise<void>;
}

/** Air overshoots its set point. Beyond this much past the rig's limits, the chamber has run away. */
export const OVERSHOOT_C = 5;
