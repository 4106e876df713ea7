import { randomInt } from 'node:crypto';
import { gravityAt, POSE_SETS } from '../calibration/fixtures/pose-sets';
import { DEFAULT_RECIPE } from '../recipes/built-in';
import type { Database } from '../records/database';
import { saveDisposition } from '../records/dispositions/save';
import { runDemo } from './demo';
import { playUnit } from './play';
import type { SimulatedStation } from './station';

const UNITS = 150;
const AT = { retest: [12, 64, 97], knock: [31, 110], golden: 70, bend: 125 };
const STUDY = { parts: [1, 2, 3], operators: ['demo-early', 'demo-late'], repeats: [1, 2] };
const BENT_POSE = gravityAt(POSE_SETS.cube[3]);
const BUDGET_MS = 900_000;

async function playGaugeStudy(database: Database, station: SimulatedStation): Promise<void> {
  const [socket] = station.sockets;
  const { setup } = socket.view;
  const serials = STUDY.parts.map((part) => `GOLD-${station.rig.station}-${part}`);
  for (const subject of serials) {
    const decision = { scope: 'unit', subject, simulated: true, state: 'golden', toleranceMg: 5 } as const;
    await saveDisposition(
      database,
      { name: 'demo', simulated: true },
      { ...decision, reason: 'Simulated gauge study' },
      station.hands.bench.clock.date(),
    );
  }
  for (const operator of STUDY.repeats.flatMap(() => STUDY.operators)) {
    await socket.changeSetup({ ...setup, operator });
    for (const serial of serials) await playUnit(station, serial);
  }
  await socket.changeSetup(setup);
}

/** A simulated shift with something for each of QA's pages: defects, retests, errors, a gauge study and a bent pose. */
export function playHistory(database: Database, signal: AbortSignal): Promise<string> {
  const play = async (station: SimulatedStation, index: number): Promise<void> => {
    const { surroundings, jig } = station.hands.bench;
    if (AT.retest.includes(index) || AT.knock.includes(index)) {
      const serial = `RETEST-${station.rig.station}-${index}`;
      // A humming bench fails a good unit on noise. A shaking one is never still.
      surroundings.vibrationG = AT.retest.includes(index) ? 0.0017 : 0.006;
      await playUnit(station, serial);
      surroundings.vibrationG = 0;
      await playUnit(station, serial);
    }
    if (index === AT.golden) await playGaugeStudy(database, station);
    if (index === AT.bend) jig.bend(BENT_POSE, 0.3);
  };
  return runDemo(database, {
    units: UNITS,
    recipe: DEFAULT_RECIPE,
    seed: randomInt(2 ** 31),
    signal,
    interlude: { budgetMs: BUDGET_MS, play },
  });
}
