import { on } from 'node:events';
import { openRecords } from '@/lib/records/postgres/open';
import { workShift, type Shift } from './trial';

// One process of the trial. It takes shifts until it is sent a null, and answers each with its findings.

const shifts = on(process, 'message');
const { database, close } = await openRecords('', process.argv[2]);
for await (const [shift] of shifts as AsyncIterable<[Shift | { recipe: null }]>) {
  if (!shift.recipe) break;
  process.send?.(await workShift(database, shift));
}
await close();
process.disconnect();
