import fs from 'node:fs';
import { openServer } from '@/lib/records/postgres/open';
import { onServer } from '../databases';
import { inScratchFolder, table, target } from '../report';
import { withWorkers } from './crew';
import { describeFailure, type Played } from './history';
import type { History } from './steps';
import { editedFiles, UNMENDED } from './unmended';

const HISTORIES = Number(process.env.PLUMBLINE_TRIAL_HISTORIES ?? 5000);
const FIRST_SEED = Number(process.env.SEED ?? 0);
const MOST_SHORTENED = 10;

/** The trial kills stations and never the server, so the server need not wait for its disk. */
const withServer = (work: (url: string) => Promise<void>): Promise<void> =>
  inScratchFolder(async (folder) => {
    const { url, close } = await openServer(folder, undefined);
    for (const sql of ['ALTER SYSTEM SET fsync = off', 'SELECT pg_reload_conf()']) await onServer(url, sql);
    await work(url).finally(close);
  });

export function plantTrial(): Promise<void> {
  const file = process.env.PLUMBLINE_TRIAL_REPLAY;
  const given = file ? [JSON.parse(fs.readFileSync(file, 'utf8')) as History] : null;
  const jobs =
    given?.map((replay) => ({ replay })) ?? Array.from({ length: HISTORIES }, (_, i) => ({ seed: FIRST_SEED + i }));
  return withServer(async (url) => {
    const counts = new Map<string, number>();
    const count = (what: string, more: number = 1): unknown => counts.set(what, (counts.get(what) ?? 0) + more);
    let failures = 0;
    await withWorkers(url, new Map(), async (ask) => {
      for (let job; (job = jobs.shift());) {
        const played = await ask(job);
        for (const what of ['histories', ...played.tally]) count(what);
        count('steps', played.history.steps.length);
        if (played.violations.length === 0) continue;
        console.log(describeFailure(++failures > MOST_SHORTENED || given ? played : await ask({ shorten: played })));
      }
    });
    table([...counts].sort().map(([what, number]) => [what, `${number}`]));
    target('Histories with a violation', failures, null, 0);
  });
}

/** Takes each safeguard out in turn, and plays histories until one fails. */
export function plantTrialUnmended(): Promise<void> {
  return withServer(async (url) => {
    let missed = 0;
    for (const [name, edits] of Object.entries(UNMENDED)) {
      const found: Played[] = [];
      let seed = FIRST_SEED;
      await withWorkers(url, editedFiles(edits), async (ask) => {
        while (found.length === 0 && seed < FIRST_SEED + HISTORIES) {
          const played = await ask({ seed: seed++ });
          // It counts only if it replays.
          if (played.violations.length > 0 && (await ask({ replay: played.history })).violations.length > 0)
            found.push(played);
        }
      });
      const [first] = found.sort((a, b) => a.history.seed - b.history.seed);
      missed += Number(!first);
      console.log(
        `       ${name}: ${first ? `found at seed ${first.history.seed}. ${first.violations[0]}` : 'NOT FOUND'}`,
      );
    }
    target('Safeguards whose loss the trial missed', missed, null, 0);
  });
}
