import { randomUUID } from 'node:crypto';
import { socketsOnFixture, surveyNameOf } from '@/hardware/rig';
import { isPlumblineError } from '../../core/errors';
import { phrase, sentences, type Phrase } from '../../core/phrase';
import { phraseOf, spoken, SpokenError } from '../../core/spoken';
import { inEnglish } from '../../core/voice';
import type { AnyRecipe } from '../../recipes/recipe';
import { asOutage } from '../../records/database';
import { findRecipe, recipeViewOf } from '../../records/recipes/find';
import type { Interrupted } from '../../records/runs/release';
import type { Chosen } from '../../records/settings/choice';
import type { Actor } from '../../roles/roles';
import type { Admission } from '../run/context';
import { persist } from '../run/persist';
import { planAlignment, planSurvey, runSurvey } from '../survey';
import { admit } from './admit';
import type { Choice } from './choice';
import { Dialogue } from './dialogue';
import { Load } from './load';
import type { SocketParts } from './parts';
import { Presence } from './presence';
import { requireSuited } from './suited';
import type { Activity, Command, Result, Setup, SocketView } from './view';
import { runUnit } from './wiring';

type Job = () => Promise<Result | null>;

/** One place for a unit. It holds the state of whatever is going on there, and does one thing at a time. */
export class Socket {
  private dialogue: Dialogue | null = null;
  private result: Result | null = null;
  private notice: Phrase | null = null;
  private refusal: Phrase | null = null;
  /** The latest on its fixture, whether or not this socket is in it. */
  private load: Load | null = null;
  /** The one that its run belongs to. The next may begin while that run is still being locked. */
  private runsIn: Load | null = null;
  private readonly presence: Presence;
  private next = false;
  private simulated: boolean;
  /** Whoever scanned last. */
  private operator = '';
  private busy = false;
  private closed = false;
  private work: Promise<unknown> = Promise.resolve();
  private readonly place: Pick<SocketView, 'station' | 'socket' | 'fixture' | 'together'>;
  private readonly listeners = new Set<(view: SocketView) => void>();

  constructor(
    private readonly parts: SocketParts<Socket>,
    private readonly choice: Choice,
  ) {
    const { rig, settings } = parts;
    const fixture = surveyNameOf(rig, settings);
    this.place = { station: rig.station, socket: settings.name, fixture, together: socketsOnFixture(rig, settings) };
    this.simulated = Boolean(parts.insertUnit);
    this.presence = new Presence(parts, (name) => this.recipeFor(this.lastActor(), name));
  }

  get view(): SocketView {
    const { station, socket, fixture, together } = this.place;
    const { recipe, lot } = this.choice.chosen;
    return {
      station,
      socket,
      fixture,
      together,
      simulated: this.simulated,
      setup: { recipe, lot, operator: this.operator },
      load: this.load?.has(socket) ? this.load.id : null,
      present: this.presence.present,
      next: this.next && !this.dialogue,
      activity: this.dialogue?.activity ?? null,
      result: this.result,
      notice: this.notice && inEnglish(this.notice),
      noticePhrase: this.notice,
      refused: this.notice !== null && this.notice === this.refusal,
    };
  }

  get holdsNewUnit(): boolean {
    return this.presence.isNew && this.presence.present === true;
  }

  subscribe(listener: (view: SocketView) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Looks for the adapter, so that the screen can tell of trouble before the first scan. */
  async connect(): Promise<void> {
    if (this.busy) return;
    this.refusal = null;
    this.notice = await this.checkAdapter().then(() => null, phraseOf);
    this.publish();
  }

  /** Looks whether a free socket holds a unit, and says whether one has just been seated. */
  async sense(): Promise<boolean> {
    const { presence, work } = this;
    if (this.busy || this.closed) return false;
    const present = await presence.probe(this.choice.chosen.recipe);
    if (work !== this.work || present === presence.present) return false;
    const wasEmpty = presence.present === false;
    const seated = presence.note(present);
    // What was said of one unit must not stand beside another, nor where another could now be seated unseen.
    if (seated || wasEmpty) this.result = null;
    if (this.view.refused && (seated || present === false)) this.dropRefusal();
    this.publish();
    return seated;
  }

  markNext(next: boolean): void {
    if (next === this.next) return;
    this.next = next;
    this.publish();
  }

  /** At start-up: the unit of a run that was cut off here may still be in the socket, so its memory is asked at once. */
  async recover(interrupted: Interrupted[]): Promise<void> {
    const run = interrupted.find(({ socket }) => socket === this.parts.settings.name);
    if (!run) return;
    await this.parts.chamber?.makeSafe().catch((error: unknown) => this.warnOfChamber(error));
    const cutOff = phrase('scan.stationStoppedDuring', { serial: run.serial });
    if (run.status !== 'unsettled') this.notice = sentences(cutOff, phrase('scan.nothingWrittenScan'), this.notice);
    else {
      const refusal = await this.scan(run.serial).then(() => null, phraseOf);
      await this.finished();
      if (refusal) this.notice = sentences(cutOff, phrase('scan.doNotShip'), refusal);
    }
  }

  /** Takes effect at the next scan, here and on the rest of the fixture, whose units must all want the same poses. */
  async changeSetup(change: Partial<Setup>, actor: Actor = this.lastActor()): Promise<void> {
    const all = [this, ...this.parts.neighbours()];
    await this.choice.change(change, async ({ recipe }) => {
      await this.recipeFor(actor, recipe);
      if (all.length > 1 && recipe !== this.choice.chosen.recipe && all.some(({ busy }) => busy))
        throw new SpokenError('conflict', phrase('scan.finishUnitsFixture'));
    });
    for (const socket of all) {
      socket.operator = change.operator ?? socket.operator;
      // The last scan was refused under another recipe or lot, so its reason may no longer hold.
      if (socket.view.refused) socket.dropRefusal();
      socket.publish();
    }
  }

  /** Starts, resumes or settles a run, and returns once it has begun. A scan that is refused leaves no record. */
  scan(scanned: string, actor: Actor = this.lastActor()): Promise<void> {
    return this.begin(actor, async (chosen) => {
      const ticket = await admit(this.parts, chosen, actor, scanned, () => this.checkAdapter());
      const { runId, serial, recipe } = ticket;
      const { id: load } = this.joinLoad();
      const open = (): Promise<Admission> => ticket.open(load);
      const opened = await open().catch((error: unknown) => (asOutage(error) ? null : Promise.reject(error)));
      const dialogue = this.openDialogue({ id: runId, kind: 'run', title: serial, recipe: recipe.name });
      return async () => {
        this.parts.insertUnit?.(serial, recipe);
        return runUnit(this.parts, opened ?? (await this.openAfterOutage(open, dialogue)), dialogue);
      };
    });
  }

  /** Starts a survey of this socket's fixture, in the poses of its recipe. `only` adds the faces to its latest survey. */
  survey(faces: boolean | 'only', actor: Actor = this.lastActor(), facesDeg?: number): Promise<void> {
    return this.begin(actor, async (chosen) => {
      const recipe = await this.recipeFor(actor, chosen.recipe);
      const whole = planSurvey(this.view.fixture, recipe, Boolean(faces), facesDeg);
      const simulated = await this.checkAdapter();
      const plan = faces === 'only' ? await planAlignment(this.parts.database, whole, simulated) : whole;
      const dialogue = this.openDialogue({ id: randomUUID(), kind: 'survey', title: plan.name, recipe: recipe.name });
      return () => runSurvey(this.parts, plan, { actor, simulated }, dialogue);
    });
  }

  /** Gives the socket to an engineer's job, which leaves no record, until it ends or is aborted. Returns once it has begun. */
  lend(actor: Actor, job: (parts: SocketParts, recipe: AnyRecipe, dialogue: Dialogue) => Promise<void>): Promise<void> {
    return this.begin(actor, async (chosen) => {
      const recipe = await this.recipeFor(actor, chosen.recipe);
      requireSuited(this.parts, recipe, await this.checkAdapter());
      const dialogue = this.openDialogue({
        id: randomUUID(),
        kind: 'inspection',
        title: actor.name,
        recipe: recipe.name,
      });
      dialogue.working('scan.engineerInspectingSocket');
      return () => job(this.parts, recipe, dialogue).then(() => null);
    });
  }

  warnOfChamber(error: unknown): void {
    this.notice = sentences(phrase('scan.chamberMayNot'), phraseOf(error));
  }

  command(command: Command, actor?: Actor): void {
    if (!this.dialogue) throw new SpokenError('conflict', phrase('scan.nothingRunningSocket'));
    this.dialogue.receive(command, actor?.name);
  }

  /** Resolves when the socket is free. */
  async finished(): Promise<SocketView> {
    while (this.busy) await this.work;
    return this.view;
  }

  /** Stops what is running at the next safe point, and records that. */
  async stop(): Promise<void> {
    this.closed = true;
    if (this.dialogue) this.dialogue.closing = true;
    await this.finished();
  }

  async close(): Promise<void> {
    await this.stop();
    const { connection, programmer, positioner, chamber } = this.parts;
    await Promise.all([connection, programmer, positioner, chamber].map(async (device) => device?.close()));
  }

  /** The record may have been opened though no answer came. The socket waits to find out, or the serial would stay taken. */
  private async openAfterOutage(open: () => Promise<Admission>, dialogue: Dialogue): Promise<Admission> {
    try {
      return await persist(dialogue, open, 'unabortable');
    } catch (error) {
      // No run has begun, so this is told as a refused scan.
      this.dialogue = null;
      throw error;
    }
  }

  /** A unit that begins a new load clears the verdicts of the last. */
  private joinLoad(): Load {
    const { socket: name } = this.place;
    const load = this.load?.takes(name) ? this.load : new Load();
    for (const other of load === this.load ? [] : this.parts.neighbours()) {
      other.load = load;
      other.result = null;
      other.publish();
    }
    load.join(name);
    this.presence.claim();
    return (this.load = this.runsIn = load);
  }

  /** The verdict beneath a refusal comes back only if its unit is known to be there still. */
  private dropRefusal(): void {
    this.notice = null;
    if (!this.presence.present) this.result = null;
  }

  private lastActor(): Actor {
    return { name: this.operator, simulated: false };
  }

  private async recipeFor({ simulated }: Actor, name: string): Promise<AnyRecipe> {
    return (await findRecipe(this.parts.database, name, recipeViewOf(simulated, this.simulated))).definition;
  }

  private async begin({ name: operator }: Actor, prepare: (chosen: Chosen) => Promise<Job>): Promise<void> {
    if (this.closed) throw new SpokenError('conflict', phrase('scan.stationShuttingDown'));
    if (this.busy) throw new SpokenError('conflict', phrase('scan.socketBusyFinish'));
    this.busy = true;
    this.operator = operator;
    const prepared = this.choice
      .settled()
      .then(prepare)
      .catch((error: unknown) => {
        throw asOutage(error) ?? error;
      });
    this.work = this.carryOut(prepared);
    await prepared;
  }

  private async carryOut(prepared: Promise<Job>): Promise<void> {
    try {
      const job = await prepared;
      this.result = null;
      this.notice = null;
      this.result = await job();
    } catch (error) {
      const kind = this.dialogue?.activity.kind;
      if (kind === 'survey') this.result = { kind, saved: false, ...spoken('message', phraseOf(error)) };
      // At a lone socket, whatever is scanned is in that socket, and an old PASS must not stand beside it.
      else if (this.parts.rig.sockets.length === 1) this.result = null;
      if (kind === 'run') this.notice = sentences(phrase('scan.endRunNot'), phraseOf(error));
      if (!kind || (kind === 'inspection' && !isPlumblineError(error, 'aborted'))) this.notice = phraseOf(error);
      this.refusal = kind ? null : this.notice;
    }
    this.runsIn?.leave(this.place.socket, this.result);
    this.runsIn = null;
    this.dialogue = null;
    this.busy = false;
    this.publish();
  }

  private openDialogue(heading: Pick<Activity, 'id' | 'kind' | 'title' | 'recipe'>): Dialogue {
    this.dialogue = new Dialogue(heading, this.operator, this.parts.clock, () => this.publish());
    this.dialogue.closing = this.closed;
    return this.dialogue;
  }

  private async checkAdapter(): Promise<boolean> {
    return (this.simulated = (await this.parts.connection?.check())?.simulated ?? this.simulated);
  }

  private publish(): void {
    const { view } = this;
    if (view.activity) this.runsIn?.follow(view.socket, view.activity);
    for (const listener of this.listeners) listener(view);
  }
}
