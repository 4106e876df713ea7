import type { Database, Transaction } from '../database';
import type { Prisma } from '../generated/client';

// What the records know of one physical unit, whatever label it was scanned by.

export interface UnitIdentity {
  serial: string;
  simulated: boolean;
  chipId: string | null;
  mark?: string | null;
}

/** Another serial under which this unit has passed, been given a whole block, or been parked. */
export async function findOtherSerial(
  client: Transaction,
  { serial, simulated, chipId, mark }: UnitIdentity,
): Promise<{ serial: string; parked: boolean } | null> {
  const parked: Prisma.RunWhereInput = { status: { not: 'finished' }, stagesDone: { gt: 0 } };
  const calibrated: Prisma.RunWhereInput[] = [
    { memory: { in: ['written', 'locking', 'locked'] } },
    { outcome: 'pass' },
    // Until it is settled, a write that was cut off may have been finished.
    { memory: 'writing', status: { not: 'finished' } },
  ];
  // A unit keeps its mark for life, and a block holds its own serial, so only a parked run claims a unit by its mark.
  const same = chipId ? { chipId, OR: [parked, ...calibrated] } : mark && { mark, ...parked };
  if (!same) return null;
  const other = await client.run.findFirst({
    where: { ...same, simulated, serial: { not: serial } },
    select: { serial: true, status: true },
  });
  return other && { serial: other.serial, parked: other.status === 'parked' };
}

/** The address of each MTP word that other runs may have written on this unit, once for each time. */
export async function findMtpWrites(
  { prisma }: Database,
  { serial, simulated, chipId }: UnitIdentity,
  exceptRunId: string,
): Promise<number[]> {
  // A run that knew no chip id has only its serial to go by.
  const same = chipId ? { OR: [{ chipId }, { serial, chipId: null }] } : { serial };
  const rows = await prisma.run.findMany({
    where: { ...same, simulated, id: { not: exceptRunId } },
    select: { mtpWrites: true },
  });
  return rows.flatMap(({ mtpWrites }) => mtpWrites);
}
