import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import type { AnyProduct, AnyUnit, Bench } from '@/hardware/simulator/bench';
import { DEFECTS, type UnitOptions } from '@/hardware/simulator/unit';

const MOST_PARKED = 64;

const keptSchema = z.object({ defect: z.enum(DEFECTS).optional(), memory: z.array(z.number()) });

/** Simulated units by serial. The serial seeds a unit's truth. With a folder, its memory outlives the station. */
export class Shelf {
  /** Units that may come back for another temperature, the oldest first. */
  private readonly parked = new Map<string, AnyUnit>();
  private last: { key: string; unit: AnyUnit } | null = null;

  constructor(
    readonly bench: Bench,
    private readonly folder: string | null = null,
  ) {}

  /** The unit that was taken last is given again as it is, power and all. */
  take(serial: string, product: AnyProduct, options: UnitOptions): AnyUnit {
    const key = `${serial} ${JSON.stringify('sensor' in product ? [product.sensor, product.mounting, product.store] : [])}`;
    if (this.last?.key === key) return this.last.unit;
    const unit = this.parked.get(key) ?? this.make(serial, product, options);
    if (!this.folder && 'thermal' in product && product.thermal) this.parked.set(key, unit);
    for (const oldest of [...this.parked.keys()].slice(0, -MOST_PARKED)) this.parked.delete(oldest);
    this.last = { key, unit };
    return unit;
  }

  private make(serial: string, product: AnyProduct, options: UnitOptions): AnyUnit {
    if (!this.folder || !product.store) return this.bench.build(product, serial, options);
    const file = path.join(this.folder, `${Buffer.from(serial).toString('hex')}.${product.store.part}.json`);
    const kept = fs.existsSync(file) ? keptSchema.parse(JSON.parse(fs.readFileSync(file, 'utf8'))) : null;
    const { defect } = kept ?? options;
    const unit = this.bench.build(product, serial, { ...options, defect });
    const { memory } = unit;
    if (!memory) return unit;
    if (kept) memory.restore(kept.memory);

    fs.mkdirSync(this.folder, { recursive: true });
    memory.onChange = () => {
      fs.writeFileSync(`${file}.draft`, JSON.stringify({ defect, memory: memory.save() }));
      fs.renameSync(`${file}.draft`, file);
    };
    memory.onChange();
    return unit;
  }
}
