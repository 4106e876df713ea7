import type { AnyUnit } from '@/hardware/simulator/bench';
import { SimulatedEeprom } from '@/hardware/simulator/stores/eeprom';
import { SimulatedFlash } from '@/hardware/simulator/stores/flash';
import { SimulatedM24 } from '@/hardware/simulator/stores/m24';
import { SimulatedAngleUnit } from '@/hardware/simulator/stores/mlx90381';
import { M24_BLOCK_OFFSET } from '@/hardware/stores/m24';
import { addressesFrom, bytesOf } from '@/hardware/stores/mtp/keyed-mtp';

export function memoryOf({ memory }: AnyUnit): NonNullable<AnyUnit['memory']> {
  if (!memory) throw new Error('This unit has no store.');
  return memory;
}

/** What the part really holds, read from the simulator and not through the drivers. */
export function bytesIn(unit: AnyUnit): string {
  const memory = memoryOf(unit);
  if (memory instanceof SimulatedM24) return Buffer.from(memory.idPage.subarray(M24_BLOCK_OFFSET)).toString('hex');
  if (memory instanceof SimulatedFlash) return Buffer.from(memory.bytes).toString('hex');
  if (memory instanceof SimulatedEeprom)
    return Buffer.from(memory.bytes.subarray(memory.settings.offset)).toString('hex');
  const addresses =
    unit instanceof SimulatedAngleUnit
      ? [...addressesFrom(0, 6), ...addressesFrom(0x1a, 3)]
      : addressesFrom(0x300, 128);
  return Buffer.from(bytesOf(addresses.map((address) => memory.cells.get(address)?.value ?? 0))).toString('hex');
}
