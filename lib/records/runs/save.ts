import { audit } from '../../access/audit';
import type { Fit } from '../../calibration/fitting/fit';
import type { Gyroscope } from '../../calibration/gyroscope/gyroscope';
import type { Compass } from '../../calibration/other-sensors/compass';
import type { Curve } from '../../calibration/other-sensors/curve';
import { phrase } from '../../language/phrase';
import { SpokenError } from '../../language/spoken';
import { commit, type Database, type Transaction } from '../database';
import { findStanding, requireFree } from '../dispositions/find';
import type { Run as RunRow } from '../generated/client';
import type { Capture, Measurement, MemoryState, Outcome, Residual, RunStatus, Step, Trim } from '../run';

export interface RunChange {
  status?: RunStatus;
  stagesDone?: number;
  memory?: MemoryState;
  outcome?: Outcome;
  cause?: string | null;
  message?: string | null;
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

type Standing = Pick<RunRow, 'status' | 'message' | 'memory' | 'serial' | 'simulated'> & { mine: boolean };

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
    INSERT INTO steps SELECT * FROM json_populate_recordset(NULL::steps, ${JSON.stringify(rows)}::text::json)
    ON CONFLICT DO NOTHING`;
}

/** One durable transaction. Saving the same progress again is harmless, since the first answer may have been lost. */
export function saveRun(database: Database, { runId, holder, change, captures, steps }: RunProgress): Promise<void> {
  return commit(database, async (transaction) => {
    const [now] = await transaction.$queryRaw<Standing[]>`
      SELECT status, message, memory, serial, simulated, station = ${holder.station} AND socket = ${holder.socket} AS mine
      FROM runs WHERE id = ${runId}::uuid FOR UPDATE`;
    if (!now.mine || now.status !== 'active') {
      if (now.mine && now.status === change.status && now.message === change.message) return;
      throw new SpokenError('conflict', phrase('error.anotherStationTaken'));
    }

    // QA may have stopped the unit or its lot since the scan.
    if ((change.memory === 'writing' || change.memory === 'locking') && change.memory !== now.memory)
      requireFree(await findStanding({ prisma: transaction }, now.serial, now.simulated));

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
    const { coefficients, ...rest } = change;
    if (coefficients)
      await transaction.$executeRaw`UPDATE runs SET coefficients = ${`{${coefficients.join()}}`}::text::float8[] WHERE id = ${runId}::uuid`;
    const data = { status: 'active', ...rest, block };
    await transaction.run.update({ where: { id: runId }, data, select: { id: true } });
  });
}
