import { hex } from '@/hardware/bus';
import { rigParts, scanBus } from '@/hardware/bus-scan';
import { sensorScale, sensorTraits } from '@/hardware/sensors/catalogue';
import type { Store } from '@/hardware/stores/store';
import { decodeBlock, findBlock } from '../../calibration/block';
import { uncalibrated } from '../../calibration/calibration';
import { throughPoints } from '../../calibration/other-sensors/curve';
import { isPlumblineError, messageOf, PlumblineError } from '../../core/errors';
import type { BusPart, InspectionEvent, MemoryContents, Source } from '../../inspection/source';
import { scalingOf, type PosedRecipe } from '../../recipes/recipe';
import { findLastFitted } from '../../records/runs/find';
import type { Actor } from '../../roles/roles';
import { Sampler } from '../capture/sampler';
import { findAnyBlock } from '../methods/blocks';
import type { Dialogue } from './dialogue';
import { withDrivers, type Drivers } from './drivers';
import type { SocketParts } from './parts';
import type { Socket } from './socket';
import { unitParts } from './suited';

// An inspection only reads: it writes nothing to a unit's memory or to the records.

/** So that a page which is left open does not keep a socket from the line. */
const LONGEST_MS = 30 * 60_000;
const THERMOMETER_EVERY_MS = 1000;

export interface Viewer {
  /** Whose calibration to take from the records, if the unit holds none. */
  serial?: string;
  signal: AbortSignal;
  tell(event: InspectionEvent): void;
  end(): void;
}

async function busParts({ connection, settings }: SocketParts, recipe: PosedRecipe): Promise<BusPart[]> {
  const found = connection ? await scanBus(connection) : [];
  // An ADC may sit on another product's board, and be away with it.
  const adcUsed = sensorTraits(recipe.sensor).needs === 'adc' || found.includes(Number(settings.adc?.address));
  const expected = [...rigParts(adcUsed ? settings : { ...settings, adc: undefined }), ...unitParts(recipe)];
  return [...new Set([...found, ...expected.map(([address]) => address)])]
    .sort((a, b) => a - b)
    .map((address) => ({
      address: hex(address),
      expected: expected.flatMap(([at, name]) => (at === address ? name : [])).join(' and ') || null,
      answers: found.includes(address),
    }));
}

async function readMemory(store: Store, recipe: PosedRecipe): Promise<MemoryContents> {
  const bytes = await store.read();
  const locked = await store.isLocked();
  try {
    const first = decodeBlock(bytes);
    const all = [first, findBlock(bytes.subarray(first.bytes.length)) ?? []].flat();
    const blocks = all.map(({ serial, calibration }) => ({ serial, calibration }));
    return { hex: Buffer.concat(all.map((block) => block.bytes)).toString('hex'), locked, blocks, refusal: null };
  } catch (error) {
    const refusal =
      new Set(bytes).size === 1
        ? 'The memory is blank.'
        : findAnyBlock(recipe, bytes)
          ? "It holds a block in the recipe's own layout. Give its serial to use the calibration from the records."
          : messageOf(error);
    return { hex: Buffer.from(bytes).toString('hex'), locked, blocks: [], refusal };
  }
}

async function sourceOf(
  { database, rig }: SocketParts,
  recipe: PosedRecipe,
  [block, second]: MemoryContents['blocks'],
  wanted: { serial?: string; simulated: boolean },
): Promise<Source> {
  const { unit, channels, rateHz, perG } = sensorScale(recipe.sensor);
  const nominal =
    recipe.kind === 'tilt'
      ? throughPoints(recipe.references.map(({ angleDeg, typicalReading }) => ({ angleDeg, reading: typicalReading })))
      : uncalibrated(scalingOf(recipe));
  const sensor = { unit, channels, rateHz, stepG: unit === 'counts' ? 1 / perG : 0, nominal };
  const { serial, simulated } = wanted;
  if (block) {
    const clash = serial && serial !== block.serial ? `, not of ${serial}` : '';
    const origin = `From the unit's own block, which is that of ${block.serial}${clash}.`;
    return {
      ...sensor,
      calibrated: block.calibration,
      compass: ('compass' in recipe && recipe.compass && second?.calibration) || null,
      origin,
    };
  }
  const run = serial ? await findLastFitted(database, { serial, simulated, recipe: recipe.name }) : null;
  const stranger =
    simulated && run?.station !== rig.station ? ' That unit is not here, so the simulator shows another.' : '';
  const origin = run
    ? `From the records: the run of ${run.serial} on ${run.startedAt.slice(0, 10)} (${run.outcome}).${stranger}`
    : serial
      ? `The records hold no fit of ${serial} by ${recipe.name}.`
      : 'The unit holds no calibration. Give its serial to take one from the records.';
  return {
    ...sensor,
    origin,
    calibrated: run?.fit?.calibration ?? run?.curve ?? null,
    compass: run?.compass?.fit.calibration ?? null,
  };
}

async function stream(drivers: Drivers, recipe: PosedRecipe, dialogue: Dialogue, viewer: Viewer): Promise<void> {
  const { sensor, thermometer } = drivers;
  const { clock } = dialogue;
  await sensor.identify();
  await sensor.start();
  const sampler = new Sampler({ recipe, sensor, dialogue });
  let warmth: { ms: number; celsius: number } | null = null;
  for (const deadline = clock.now() + LONGEST_MS; !viewer.signal.aborted;) {
    if (clock.now() > deadline)
      throw new PlumblineError('timeout', `An inspection ends after ${LONGEST_MS / 60_000} minutes.`);
    if (thermometer && (!warmth || clock.now() - warmth.ms > THERMOMETER_EVERY_MS))
      warmth = { ms: clock.now(), celsius: await thermometer.readCelsius() };
    const { samples, fields } = await sampler.next();
    const celsius = warmth?.celsius;
    const temperaturesC = celsius === undefined ? undefined : samples.map(() => celsius);
    viewer.tell({ kind: 'samples', batch: { samples, fields, temperaturesC } });
  }
}

/** Tells of the bus, then the memory, then the sensor's samples. Trouble with one part does not hide the next. */
export function inspect(socket: Socket, actor: Actor, viewer: Viewer): Promise<void> {
  const attempt = <T>(job: Promise<T>): Promise<T | null> =>
    job.catch((error: unknown) => {
      if (!isPlumblineError(error)) throw error;
      viewer.tell({ kind: 'problem', message: error.message });
      return null;
    });
  const look = async (parts: SocketParts, recipe: PosedRecipe, dialogue: Dialogue): Promise<void> => {
    const { serial } = viewer;
    const { simulated } = socket.view;
    parts.insertUnit?.(serial ?? 'SIM-INSPECTED', recipe);
    viewer.tell({ kind: 'bus', parts: (await attempt(busParts(parts, recipe))) ?? [] });
    await withDrivers(parts, recipe, async (drivers) => {
      const { store, thermometer, ownThermometer } = drivers;
      const memory = store && (await attempt(readMemory(store, recipe)));
      if (memory) viewer.tell({ kind: 'memory', memory });
      const source = await sourceOf(parts, recipe, memory?.blocks ?? [], { serial, simulated });
      viewer.tell({ kind: 'source', source });
      const thermal = source.calibrated && 'thermal' in source.calibrated && source.calibrated.thermal;
      await stream(
        { ...drivers, thermometer: thermal ? (ownThermometer ?? thermometer) : null },
        recipe,
        dialogue,
        viewer,
      );
    });
  };
  return socket.lend(actor, async (parts, recipe, dialogue) => {
    try {
      if (recipe.kind !== 'angle') await attempt(look(parts, recipe, dialogue));
      else viewer.tell({ kind: 'problem', message: `${recipe.name} is for an angle sensor, which feels no gravity.` });
    } finally {
      viewer.end();
    }
  });
}
