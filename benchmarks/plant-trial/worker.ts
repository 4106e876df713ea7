import { on } from 'node:events';
import { cloneDatabase, onServer } from '../databases';
import { openSite, playSeed, replay, shorten, type Played } from './history';
import type { History } from './steps';

// One process of the trial, with a database of its own. It answers each job until it is sent an empty one.

export interface Job {
  seed?: number;
  replay?: History;
  shorten?: Played;
}

/** A database is replaced before it grows enough to slow the trial. */
const JOBS_A_DATABASE = 250;

const [serverUrl, template] = process.argv.slice(2);
const jobs = on(process, 'message') as AsyncIterator<[Job], [Job]>;
for (let wanted = true; wanted;) {
  const url = await cloneDatabase(serverUrl, template);
  const site = await openSite(url);
  for (let done = 0; wanted && done < JOBS_A_DATABASE; done++) {
    const [job] = (await jobs.next()).value;
    if (job.seed !== undefined) process.send?.(await playSeed(site, job.seed));
    else if (job.replay) process.send?.(await replay(site, job.replay));
    else if (job.shorten) process.send?.(await shorten(site, job.shorten));
    else wanted = false;
  }
  await site.close();
  await onServer(serverUrl, `DROP DATABASE ${new URL(url).pathname.slice(1)} WITH (FORCE)`);
}
process.disconnect();
