import type { Fit } from '../../calibration/fitting/fit';
import type { Gyroscope } from '../../calibration/gyroscope/gyroscope';
import type { Compass } from '../../calibration/other-sensors/compass';
import type { Curve } from '../../calibration/other-sensors/curve';
import { phrase, type Phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import { audit } from '../audit';
import { commit, takeTurn, type Database, type Transaction } from '../database';
import type { Run as RunRow } from '../generated/client';
import type { Capture, Measurement, MemoryState, Outcome, Residual, RunStatus, Trim } from '../run';
import type { Step } from '../steps/step';
import { storable, storableJson } from '../storable';
import { findOtherSerial } from './identity';

export interface RunChange {
  status?: RunStatus;
  stagesDone?: number;
  memory?: MemoryState;
  outcome?: Outcome;
  cause?: string | null;
  message?: string | null;
  messagePhrase?: Phrase | null;
  finishedAt?: Date;
  measurements?: Measurement[];
  residuals?: Residual[];
  fit?: Fit;
  compass?: Compass;
  gyro?: Gyroscope;
  curve?: Curve;
  coefficients?: number[];
  offsetRegisters?: number[];
  trim?: Trim;
  mtpWrites?: number[];
  mark?: string;
  chipId?: string;
  block?: Uint8Array;
}

export interface RunProgress {
  runId: string;
  /** Who is saving. A run that has passed to another socket, or been closed, takes nothing more from this one. */
  holder: { station: string; socket: string; operator: string };
  change: RunChange;
  captures: Capture[];
  steps: Step[];
}

/** How a record stands that takes nothing more from this socket. */
export type Closed = Pick<RunRow, 'status' | 'message'>;

type Current = Closed & Pick<RunRow, 'memory' | 'serial' | 'simulated' | 'chipId'> & { mine: boolean };

// Prisma rounds a list of numbers to 16 digits, so lists go to Postgres as text.

export function insertCaptures(transaction: Transaction, captures: (Capture & { runId: string })[]): Promise<number> {
  const rows = captures.map(({ runId, samples, fields, nominal, noiseMg, temperatureC, capturedAt, ...capture }) => ({
    ...capture,
    run_id: runId,
    nominal: nominal ?? [],
    samples: samples.flat(),
    fields: fields.flat(),
    noise_mg: noiseMg,
    temperature_c: temperatureC,
    captured_at: capturedAt,
  }));
  return transaction.$executeRaw`
    INSERT INTO captures SELECT * FROM json_populate_recordset(NULL::captures, ${JSON.stringify(rows)}::text::json)
    ON CONFLICT DO NOTHING`;
}

function insertSteps(transaction: Transaction, runId: string, steps: Step[]): Promise<number> {
  const rows = steps.map(({ startedAt, durationMs, ...step }) => ({
    ...step,
    run_id: runId,
    started_at: startedAt,
    duration_ms: durationMs,
  }));
  return transaction.$executeRaw`
    INSERT INTO steps SELECT * FROM json_populate_recordset(NULL::steps, ${storableJson(rows)}::text::json)
    ON CONFLICT DO NOTHING`;
}

/** One chip never passes under two serials. Two sockets may have had it in turn, while the first waited for the database. */
async function requireOwnChip(transaction: Transaction, { serial, simulated }: Current, chipId: string): Promise<void> {
  await takeTurn(transaction, `chip ${chipId}`);
  const other = await findOtherSerial(transaction, { serial, simulated, chipId });
  if (other)
    throw new SpokenError('wrong-serial', phrase('run.labelSaysButChip', { serial, chipId, other: other.serial }));
}

/**
 * One durable transaction. Saving the same progress again is harmless, since the first answer may have been lost.
 * If this socket's run is no longer active, nothing is saved, and the answer says how the run was closed.
 */
export function saveRun(
  database: Database,
  { runId, holder, change, captures, steps }: RunProgress,
): Promise<Closed | null> {
  return commit(database, async (transaction) => {
    const [now] = await transaction.$queryRaw<Current[]>`
      SELECT status, message, memory, serial, simulated, chip_id AS "chipId",
        station = ${holder.station} AND socket = ${holder.socket} AS mine
      FROM runs WHERE id = ${runId}::uuid FOR UPDATE`;
    if (!now.mine) throw new SpokenError('conflict', phrase('error.anotherStationTaken'));
    if (now.status !== 'active') return { status: now.status, message: now.message };

    const chipId = change.chipId ? storable(change.chipId) : now.chipId;
    const passesUnlocked = change.outcome === 'pass' && (change.memory ?? now.memory) !== 'locked';
    const isIntent = !change.status && (change.memory === 'writing' || change.memory === 'locking');
    if (chipId && (passesUnlocked || isIntent)) await requireOwnChip(transaction, now, chipId);

    if (captures.length > 0)
      await insertCaptures(
        transaction,
        captures.map((capture) => ({ ...capture, runId })),
      );
    if (steps.length > 0) await insertSteps(transaction, runId, steps);
    if (change.memory === 'locked' && now.memory !== 'locked') {
      const { serial: subject, simulated } = now;
      const detail = `Locked at station ${holder.station}, socket ${holder.socket}, in run ${runId}`;
      await audit(transaction, { actor: holder.operator, action: 'lock', subject, simulated, detail });
    }
    const block = change.block && Uint8Array.from(change.block);
    const { coefficients, messagePhrase, ...rest } = change;
    if (coefficients)
      await transaction.$executeRaw`UPDATE runs SET coefficients = ${`{${coefficients.join()}}`}::text::float8[] WHERE id = ${runId}::uuid`;
    const said = messagePhrase ? (JSON.parse(storableJson(messagePhrase)) as object) : undefined;
    const data = { status: 'active', ...rest, messagePhrase: said, block, chipId };
    await transaction.run.update({ where: { id: runId }, data, select: { id: true } });
    return null;
  });
}
