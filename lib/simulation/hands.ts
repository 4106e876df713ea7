import { randomBytes } from 'node:crypto';
import type { AnyUnit, Bench } from '@/hardware/simulator/bench';
import type { SimulatedCable } from '@/hardware/simulator/port';
import type { UnitOptions } from '@/hardware/simulator/unit';
import { FLAT, gravityAt, SIDE } from '../calibration/fixtures/pose-sets';
import {
  angleDeg,
  RAD_PER_DEG,
  rotation,
  scale,
  sphereLattice,
  transform,
  type Vec3,
} from '../calibration/maths/vector';
import { HurriedClock, PacedClock } from '../core/clock';
import { phrase } from '../core/phrase';
import { SpokenError } from '../core/spoken';
import type { AnyRecipe } from '../recipes/recipe';
import type { Actor } from '../roles/roles';
import { FALL, planPoses } from '../station/capture/pose-plan';
import type { Socket } from '../station/socket/socket';
import { leadOf } from '../station/socket/together';
import type { HandAction, Prompt } from '../station/socket/view';
import { defectsOf } from './defects';
import type { Shelf } from './shelf';

const TURNS_PER_SECOND = 0.6;
const SHAKE_MS = 2500;
const BY_HAND_DEG = 3;
export const ROOM_C = 25;
const HURRY = { soak: 60, survey: 4, inspection: 10, together: 20, lying: 0.2 };
const CHECK_HEADING_DEG = 40;
const FALL_MS = 290;
const RISE_MS = 250;
const TUMBLE = { lyingMs: 10_000, poses: 28, restMs: 2000 };

type PosePrompt = Extract<Prompt, { kind: 'pose' }>;

/** What a careless operator does in place of the right thing. */
export interface Slips {
  insert?(scanned: AnyUnit): void;
  turn?(landing: Vec3): void;
}

const newSerial = (): string => `SIM-${randomBytes(3).toString('hex').toUpperCase()}`;

/** Stands in for the operator's hands. They go by the screen, as an operator does, and move only the simulated unit. */
export class Hands {
  /** Follows every instruction until the run ends. */
  playing = false;
  /** How the next unit to be scanned is made. */
  nextUnit: UnitOptions = {};
  turnMs = 700;
  slips: Slips = {};
  readonly bench: Bench;
  private recipe: AnyRecipe | null = null;
  private nextIsBad = false;
  private wasRunning = false;
  /** A unit that was seated apart from any scan stays in its socket, whatever is scanned. */
  private seated: { scanned: boolean } | null = null;
  private followed: Prompt | null = null;
  private posed: PosePrompt | null = null;

  constructor(
    readonly shelf: Shelf,
    readonly socket: Socket,
    private readonly cable: SimulatedCable,
    /** The hands at every socket of the same fixture, these included. They move as one. */
    private readonly crew: () => Hands[],
    private readonly chosenRecipe: () => Promise<AnyRecipe>,
  ) {
    this.bench = shelf.bench;
    socket.subscribe(() => this.watch());
  }

  get holdsSeatedUnit(): boolean {
    return this.seated !== null;
  }

  /** At a scan: puts the unit of that serial in the socket, unless one was seated there. */
  insert(serial: string, recipe: AnyRecipe): void {
    this.recipe = recipe;
    // An operator empties the fixture before loading it again.
    for (const hands of this.crew()) {
      const { activity, result } = hands.socket.view;
      if (!activity && !result && !hands.seated && hands.bench.unit) hands.bench.exchange(null);
    }
    if (this.seated) {
      this.seated.scanned = true;
      return void this.bench.insert(this.bench.unit as AnyUnit);
    }
    // A failed self-test ends a run before its first pose, which shows a newcomer nothing.
    if (this.nextIsBad)
      this.nextUnit = { defect: this.bench.random.pick(defectsOf(recipe).filter((one) => one !== 'self-test')) };
    const unit = this.shelf.take(serial, recipe, { lot: this.socket.view.setup.lot, ...this.nextUnit });
    if (unit !== this.bench.unit) this.bench.surroundings.warmTo(ROOM_C, 1);
    if (this.slips.insert) this.slips.insert(unit);
    else this.bench.insert(unit);
    this.nextUnit = {};
    this.nextIsBad = false;
  }

  async act(action: HandAction, actor?: Actor): Promise<void> {
    const { cable, socket } = this;
    const crew = this.crew();
    const prompt = this.lead()?.activity?.prompt;
    if (action === 'unplug') cable.unplug();
    else if (action === 'plug-in') cable.plugIn();
    else if (action === 'shake') for (const hands of crew) hands.bench.surroundings.shake(SHAKE_MS);
    else if (action === 'tumble') void this.tumble();
    else if (action === 'throw') this.bench.surroundings.toss(RISE_MS);
    else if (action === 'lay-flat' || action === 'front-down' || action === 'tilt') this.place(action);
    else if (action === 'seat') await this.seat();
    else if (action === 'pull') this.pull();
    else if (action === 'new-unit') await this.scan(false, actor);
    else if (action === 'bad-unit') await this.scan(true, actor);
    else if (action === 'play') {
      // A fixture that is already turning takes no more units.
      const loading = crew.every((hands) => !hands.socket.view.activity?.poses.some(({ done }) => done));
      if (loading && this.lead()?.activity?.kind !== 'survey')
        await Promise.all(crew.map((hands) => hands.load(actor)));
      for (const hands of crew) hands.playing = true;
      this.watch();
    } else if (prompt?.kind !== 'pose') throw new SpokenError('conflict', phrase('screen.noPoseBeing'));
    else crew.forEach((hands) => (action === 'next' ? hands.follow(prompt) : hands.misplace(prompt)));
    if (action === 'unplug' || action === 'plug-in') await socket.connect();
  }

  private async seat(): Promise<void> {
    const { bench, socket } = this;
    const unit = bench.build(await this.chosenRecipe(), newSerial(), { lot: socket.view.setup.lot, ...this.nextUnit });
    this.nextUnit = {};
    this.seated = { scanned: false };
    if (socket.view.activity) bench.exchange(unit);
    else bench.insert(unit);
  }

  private pull(): void {
    this.seated = null;
    this.bench.exchange(null);
  }

  private place(action: 'lay-flat' | 'front-down' | 'tilt'): void {
    const { surroundings, random } = this.bench;
    const tilted = gravityAt({ pitchDeg: 100 * random.uniform() - 50, rollDeg: 80 * random.uniform() - 40 });
    surroundings.turnTo({ 'lay-flat': FLAT, 'front-down': SIDE, tilt: tilted }[action], 2 * this.turnMs);
  }

  /** Leaves an inspected unit lying, and then rests it in one direction after another. */
  private async tumble(): Promise<void> {
    const { clock, surroundings } = this.bench;
    const inspected = (): boolean => this.socket.view.activity?.kind === 'inspection';
    if (this.playing || !inspected()) return;
    this.playing = true;
    this.watch();
    await clock.sleep(TUMBLE.lyingMs, true);
    for (const direction of sphereLattice(TUMBLE.poses)) {
      if (!inspected()) return;
      surroundings.turnTo(direction, this.turnMs);
      await clock.sleep(this.turnMs + TUMBLE.restMs, true);
    }
  }

  private lead(): ReturnType<typeof leadOf> {
    return leadOf(this.crew().map(({ socket }) => socket.view));
  }

  private async load(actor?: Actor): Promise<void> {
    const { activity, result } = this.socket.view;
    if (!activity)
      await this.scan(false, actor, result?.kind === 'run' && result.status !== 'finished' ? result.serial : undefined);
  }

  private async scan(bad: boolean, actor?: Actor, parked?: string): Promise<void> {
    if (!parked && (bad || this.seated?.scanned)) this.seated = null;
    this.nextIsBad = bad;
    try {
      await this.socket.scan(parked ?? newSerial(), actor);
    } catch (error) {
      this.nextIsBad = false;
      throw error;
    }
  }

  private watch(): void {
    const { clock, surroundings, random } = this.bench;
    const crew = this.crew();
    const lead = this.lead()?.activity;
    const own = this.socket.view.activity?.prompt;
    // A neighbour's view also changes as a load begins, before any run has something to show.
    const ended = !lead && (crew.length === 1 || this.wasRunning);
    this.wasRunning = own !== undefined;
    if (ended)
      for (const hands of crew) {
        hands.playing = false;
        hands.posed = null;
      }
    if (clock instanceof HurriedClock) {
      const surveying = this.playing && (lead?.kind === 'survey' || lead?.kind === 'inspection');
      clock.hurry(lead?.prompt.kind === 'soak' ? HURRY.soak : surveying ? HURRY.survey : 1);
    }
    if (clock instanceof PacedClock) clock.hurry(this.pace());
    const prompt = lead?.prompt;
    if (prompt?.kind === 'pose' && this.playing && !prompt.automatic && !this.hasFollowed(prompt))
      for (const hands of crew) hands.follow(prompt);
    if (own === this.followed) return;
    if (own?.kind === 'turn' && this.playing) {
      this.followed = own;
      surroundings.spin(TURNS_PER_SECOND);
    }
    if (own?.kind === 'soak' && !own.automatic) {
      this.followed = own;
      surroundings.warmTo(own.setpointC + random.normal(own.toleranceC / 8));
    }
  }

  /** How fast a paced clock may go. It goes no faster than life wherever a person has to act. */
  private pace(): number {
    const lead = this.lead()?.activity;
    if (!lead) return 1;
    const { kind, prompt, live } = lead;
    // The page takes in every sample of an inspection, and has to keep up.
    if (kind === 'inspection') return this.playing ? HURRY.inspection : 1;
    if (prompt.kind === 'confirm-lock' || prompt.kind === 'waiting') return 1;
    if (!this.playing) {
      if (prompt.kind === 'soak') return HURRY.soak;
      if (prompt.kind === 'turn') return HURRY.lying;
      // A unit that only lies there is not worth drawing many times a second.
      if (prompt.kind === 'pose' && !prompt.automatic && !this.hasFollowed(prompt))
        return live?.kind === 'pose' && live.motion <= 1 && !live.inPose ? HURRY.lying : 1;
    }
    // The database answers in real time, and a unit that waits for it must not use up its neighbours' patience.
    return this.crew().length > 1 && prompt.kind === 'working' ? HURRY.together : Infinity;
  }

  /** When the lead passes to a neighbour who asks for the same pose, the fixture is already there. */
  private hasFollowed(prompt: PosePrompt): boolean {
    return prompt === this.posed || (this.crew().length > 1 && !prompt.again && prompt.label === this.posed?.label);
  }

  private follow(prompt: PosePrompt): void {
    this.posed = prompt;
    const { surroundings, random } = this.bench;
    if (prompt.label === FALL.label) return surroundings.drop(FALL_MS, this.turnMs);
    if (this.recipe?.kind === 'accelerometer' && this.recipe.compass)
      surroundings.headingDeg = prompt.keepHeading ? CHECK_HEADING_DEG : 360 * random.uniform();
    if (this.slips.turn) this.slips.turn(this.landing(prompt));
    else surroundings.turnTo(this.landing(prompt), this.turnMs);
  }

  private landing({ target, byHand, label }: PosePrompt): Vec3 {
    const { jig, random } = this.bench;
    if (byHand) return transform(rotation(random.vector(BY_HAND_DEG * RAD_PER_DEG)), target);
    if (this.recipe?.kind === 'tilt') return jig.rest(target, random);
    const onFace =
      label === 'flat' ||
      label === 'side' ||
      this.recipe?.kind !== 'accelerometer' ||
      this.recipe.poses.kind === 'free';
    return onFace ? jig.rest(jig.trueFace(target), random) : jig.seat(target, random);
  }

  private misplace(prompt: PosePrompt): void {
    const poses =
      this.recipe && this.recipe.kind !== 'angle'
        ? planPoses(this.recipe).flatMap(({ nominal }) => (nominal ? [nominal] : []))
        : [];
    const other = poses.find((pose) => angleDeg(pose, prompt.target) > 45) ?? scale(prompt.target, -1);
    this.playing = false;
    this.posed = null;
    this.bench.surroundings.turnTo(other, this.turnMs);
  }
}
