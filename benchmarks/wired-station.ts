import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Bench, THERMOMETER_ADDRESS } from '@/hardware/simulator/bench';
import { serveAdapter } from '@/hardware/simulator/stream';
import { realClock } from '@/lib/core/clock';
import { inScratchFolder } from './report';
import { startServer, type RunningStation } from './server';

/** The real command with a rig file. Its adapter is simulated here, in real time, on the far side of a pseudo-terminal. */
export const withWiredStation = (work: (station: RunningStation, bench: Bench) => Promise<void>): Promise<void> =>
  inScratchFolder(async (folder) => {
    const [port, rig] = ['tty', 'rig.json'].map((name) => path.join(folder, name));
    const bench = new Bench(realClock, { seed: 1 });
    bench.cable.latencyMs = 1;
    const socat = spawn('socat', [`PTY,link=${port},raw,echo=0`, 'STDIO'], { stdio: ['pipe', 'pipe', 'inherit'] });
    socat.on('error', () => undefined);
    if (!socat.pid) throw new Error('This benchmark needs socat.');
    try {
      void serveAdapter(bench.cable, socat.stdout, socat.stdin);
      while (!fs.existsSync(port)) await sleep(20);
      const thermometer = { part: 'tmp117', address: THERMOMETER_ADDRESS };
      const sockets = [{ name: '1', adapter: { type: 'i2cdriver', port }, thermometer, fixture: 'jig' }];
      fs.writeFileSync(rig, JSON.stringify({ station: 'timed', sockets }));
      const station = await startServer(path.join(folder, 'data'), ['--rig', rig]);
      await work(station, bench).finally(() => station.stop());
    } finally {
      socat.kill();
    }
  });
