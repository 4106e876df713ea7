import { anglesOf, FLAT } from '@/lib/calibration/fixtures/pose-sets';
import {
  add,
  RAD_PER_DEG,
  rotation,
  scale,
  subtract,
  transform,
  turnBetween,
  type Vec3,
} from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/core/clock';
import { Random } from './random';
import { WORLDS, type World } from './world';

const HAND_TREMOR_G = 0.02;
const WARMING_TIME_CONSTANT_MS = 40_000;
const SHAKE_G = 0.08;
const SWING_G = 0.8;
const RING = { leastHz: 6, mostHz: 35, leastDecayMs: 80, mostDecayMs: 300 };
/** The Earth's field to the north, east and down: 48 µT, dipping by 64°. */
const EARTH_UT: Vec3 = [21, 0, 43.2];

/** What a unit feels, as a function of time: which way is down, how much it is shaken and how warm it is. */
export class Surroundings {
  /** Of the bench, on each axis. */
  vibrationG = 0;
  /** Where the unit's front points, clockwise from magnetic north. */
  headingDeg = 0;
  private fall = { swingMs: 0, startMs: 0, endMs: 0 };
  private move = { from: FLAT, to: FLAT, startMs: 0, endMs: 0 };
  /** A FIFO's samples may be from before the move that is under way. */
  private earlierMove = this.move;
  private magnet = { fromRad: 1, startMs: 0, turnsPerSecond: 0 };
  private shakenUntilMs = 0;
  private ringing: { swingG: Vec3; startMs: number; hz: number; decayMs: number } | null = null;
  private warming = { fromC: 25, toC: 25, startMs: 0, timeConstantMs: 1 };

  constructor(
    private readonly clock: Clock,
    private readonly random: Random,
    readonly world: World = WORLDS.ideal,
  ) {}

  turnTo(gravity: Vec3, durationMs: number): void {
    const now = this.clock.now();
    this.earlierMove = this.move;
    this.move = { from: this.directionAt(now), to: gravity, startMs: now, endMs: now + durationMs };
    if (this.world.ringG > 0) this.ring(this.world.ringG, durationMs);
  }

  /** Sets the jig ringing, as a landing or a knock does. */
  ring(sizeG: number, afterMs: number = 0): void {
    const { random } = this;
    this.ringing = {
      swingG: scale(random.direction(), sizeG * random.between(0.5, 1.5)),
      startMs: this.clock.now() + afterMs,
      hz: random.between(RING.leastHz, RING.mostHz),
      decayMs: random.between(RING.leastDecayMs, RING.mostDecayMs),
    };
  }

  /** Turns the magnet over an angle sensor, or stops it. */
  spin(turnsPerSecond: number): void {
    const startMs = this.clock.now();
    this.magnet = { fromRad: this.magnetRadAt(startMs), startMs, turnsPerSecond };
  }

  /** A hand does not turn evenly. */
  magnetRadAt(ms: number): number {
    const turnedRad = (2 * Math.PI * this.magnet.turnsPerSecond * (ms - this.magnet.startMs)) / 1000;
    return this.magnet.fromRad + turnedRad + 0.2 * Math.sin(1.3 * turnedRad);
  }

  shake(durationMs: number): void {
    this.shakenUntilMs = this.clock.now() + durationMs;
  }

  /** Weightless for a time. */
  drop(durationMs: number, afterMs: number = 0): void {
    const startMs = this.clock.now() + afterMs;
    this.fall = { swingMs: 0, startMs, endMs: startMs + durationMs };
  }

  /** Throws it straight up, so that it rises for this long, and catches it where it left the hand. */
  toss(riseMs: number): void {
    const swingMs = riseMs / SWING_G;
    this.drop(2 * riseMs, swingMs);
    this.fall.swingMs = swingMs;
  }

  /** In microtesla, in the product's frame. */
  fieldAt(ms: number): Vec3 {
    const { pitchDeg, rollDeg } = anglesOf(this.directionAt(ms));
    const turns: Vec3[] = [
      [0, 0, this.headingDeg],
      [0, pitchDeg, 0],
      [rollDeg, 0, 0],
    ];
    return turns.reduce((field, turnDeg) => transform(rotation(scale(turnDeg, -RAD_PER_DEG)), field), EARTH_UT);
  }

  warmTo(toC: number, timeConstantMs: number = WARMING_TIME_CONSTANT_MS): void {
    const startMs = this.clock.now();
    this.warming = { fromC: this.temperatureAt(startMs), toC, startMs, timeConstantMs };
  }

  gravityAt(ms: number): Vec3 {
    const { swingMs, startMs, endMs } = this.fall;
    if (ms >= startMs && ms < endMs) return [0, 0, 0];
    if (ms >= startMs - swingMs && ms < endMs + swingMs) return scale(this.directionAt(ms), 1 + SWING_G);
    const inHand = ms >= this.move.startMs && ms < this.move.endMs;
    const sigma = Math.hypot(this.vibrationG, inHand ? HAND_TREMOR_G : 0, ms < this.shakenUntilMs ? SHAKE_G : 0);
    const felt = add(this.directionAt(ms), this.ringAt(ms));
    return sigma === 0 ? felt : add(felt, this.random.vector(sigma));
  }

  /** How fast the unit turns about its own axes, in rad/s, and where gravity points then. */
  turningAt(ms: number): { rate: Vec3; gravity: Vec3 } {
    const move = ms < this.move.startMs ? this.earlierMove : this.move;
    const { from, to, startMs, endMs } = move;
    const gravity = this.directionAt(ms, move);
    if (ms < startMs || ms >= endMs) return { rate: [0, 0, 0], gravity };
    const pace = ((500 * Math.PI) / (endMs - startMs)) * Math.sin((Math.PI * (ms - startMs)) / (endMs - startMs));
    const swingRad = new Random('swing', to.join()).normal(this.world.gyro.swingDeg * RAD_PER_DEG);
    return { rate: scale(subtract(scale(gravity, swingRad), turnBetween(from, to)), pace), gravity };
  }

  temperatureAt(ms: number): number {
    const { fromC, toC, startMs, timeConstantMs } = this.warming;
    return toC + (fromC - toC) * Math.exp(-Math.max(0, ms - startMs) / timeConstantMs);
  }

  private ringAt(ms: number): Vec3 {
    if (!this.ringing || ms < this.ringing.startMs) return [0, 0, 0];
    const { swingG, startMs, hz, decayMs } = this.ringing;
    const sinceMs = ms - startMs;
    return scale(swingG, Math.exp(-sinceMs / decayMs) * Math.sin((2 * Math.PI * hz * sinceMs) / 1000));
  }

  private directionAt(ms: number, { from, to, startMs, endMs }: Surroundings['move'] = this.move): Vec3 {
    if (ms < startMs) return from;
    if (ms >= endMs) return to;
    const eased = (1 - Math.cos((Math.PI * (ms - startMs)) / (endMs - startMs))) / 2;
    return transform(rotation(scale(turnBetween(from, to), eased)), from);
  }
}
