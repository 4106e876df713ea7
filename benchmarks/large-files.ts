import fs from 'node:fs';
import path from 'node:path';
import { Random } from '@/hardware/simulator/world/random';
import { drawTruth, respond } from '@/hardware/simulator/world/truth';
import { median } from '@/lib/calibration/maths/statistics';
import { add, normalise, scale } from '@/lib/calibration/maths/vector';
import { EARLIER, measureCommand } from './command';
import { inScratchFolder, table, target } from './report';
import { COMMAND } from './server';

const STILL_ROWS = 800;
const TURN_ROWS = 200;

function writeStream(file: string, rows: number): void {
  const random = new Random('stream');
  const unit = drawTruth(random);
  fs.writeFileSync(file, 'time,x,y,z\n');
  for (let row = 0, from = random.direction(); row < rows;) {
    const to = random.direction();
    const lines = Array.from({ length: STILL_ROWS + TURN_ROWS }, (_, i) => {
      const share = Math.min(1, i / TURN_ROWS);
      const reading = add(
        respond(unit, normalise(add(scale(from, 1 - share), scale(to, share)))),
        random.vector(0.001),
      );
      return `${(row++ / 100).toFixed(2)},${reading.map((g) => Math.round(4096 * g)).join()}\n`;
    });
    fs.appendFileSync(file, lines.join(''));
    from = to;
  }
}

export function largeFiles(): Promise<void> {
  return inScratchFolder(async (folder) => {
    const file = path.join(folder, 'stream.csv');
    const calibration = path.join(folder, 'calibration.json');
    const results = [500_000, 5_000_000].map((rows) => {
      writeStream(file, rows);
      return {
        rows,
        fit: measureCommand(['fit', file, '--out', calibration]),
        apply: measureCommand(['apply', calibration, file]),
      };
    });
    table([
      ['Rows', 'fit s', 'fit MB', 'apply s', 'apply MB'],
      ...results.map(({ rows, fit, apply }) => [`${rows}`, fit.seconds, fit.peakMb, apply.seconds, apply.peakMb]),
    ]);
    for (const command of ['fit', 'apply'] as const) {
      target(
        `${command}: time for ten times the rows`,
        results[1][command].seconds / results[0][command].seconds,
        null,
        12,
      );
      target(`${command}: memory at five million rows, MB`, results[1][command].peakMb, null, 400);
    }
    if (!EARLIER) return;
    measureCommand(['--version'], {}, EARLIER);
    for (const args of [
      ['fit', file, '--out', calibration],
      ['apply', calibration, file],
    ]) {
      const pairs = [0, 1, 2].map(() => [EARLIER, COMMAND].map((command) => measureCommand(args, {}, command)));
      for (const figure of ['seconds', 'peakMb'] as const) {
        const [then, now] = [0, 1].map((which) => median(pairs.map((pair) => pair[which][figure])));
        target(
          `${args[0]}: ${figure}, as a multiple of the earlier release's ${then.toPrecision(3)}`,
          now / then,
          null,
          1.2,
        );
      }
    }
  });
}
