import { audit } from '../../access/audit';
import type { Compass } from '../../calibration/compass';
import type { Curve } from '../../calibration/curve';
import type { Fit } from '../../calibration/fit';
import { PlumblineError } from '../../errors';
import { commit, type Database } from '../database';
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
  curve?: Curve;
  coefficients?: number[];
  offsetRegisters?: number[];
  trim?: Trim;
  mtpWrites?: number[];
  mark?: string;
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

/** One durable transaction. Saving the same progress again is harmless, since the first answer may have been lost. */
export function saveRun(database: Database, { runId, holder, change, captures, steps }: RunProgress): Promise<void> {
  return commit(database, async (transaction) => {
    const [now] = await transaction.$queryRaw<Standing[]>`
      SELECT status, message, memory, serial, simulated, station = ${holder.station} AND socket = ${holder.socket} AS mine
      FROM runs WHERE id = ${runId}::uuid FOR UPDATE`;
    if (!now.mine || now.status !== 'active') {
      if (now.mine && now.status === change.status && now.message === change.message) return;
      throw new PlumblineError(
        'conflict',
        'Another station has taken over this run, or has the same name as this one.',
      );
    }

    await transaction.capture.createMany({
      data: captures.map(({ samples, fields, nominal, ...capture }) => ({
        ...capture,
        runId,
        samples: samples.flat(),
        fields: fields.flat(),
        nominal: nominal ?? [],
      })),
      skipDuplicates: true,
    });
    await transaction.step.createMany({ data: steps.map((step) => ({ ...step, runId })), skipDuplicates: true });
    if (change.memory === 'locked' && now.memory !== 'locked') {
      const { serial: subject, simulated } = now;
      const detail = `Locked at station ${holder.station}, socket ${holder.socket}, in run ${runId}`;
      await audit(transaction, { actor: holder.operator, action: 'lock', subject, simulated, detail });
    }
    const block = change.block && Uint8Array.from(change.block);
    const data = { status: 'active', ...change, block };
    await transaction.run.update({ where: { id: runId }, data, select: { id: true } });
  });
}
