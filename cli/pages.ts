import fs from 'node:fs';
import type { RequestListener } from 'node:http';
import path from 'node:path';
import v8 from 'node:v8';
import { z } from 'zod';
import { ROOT } from '@/lib/installation';

const HEAP_GROWTH = '--heap-growing-percent';

/** The built pages and routes. */
export async function openPages(): Promise<RequestListener> {
  // Left alone, V8 lets garbage pile up to several times the live heap on a machine with memory to spare.
  if (!process.execArgv.some((flag) => flag.startsWith(HEAP_GROWTH))) v8.setFlagsFromString(`${HEAP_GROWTH}=30`);
  // The build's own copy of next.config.ts, as Next's standalone server takes it. Reading the original needs a compiler.
  const built = fs.readFileSync(path.join(ROOT, '.next', 'required-server-files.json'), 'utf8');
  const { config } = z.object({ config: z.looseObject({}) }).parse(JSON.parse(built));
  Object.assign(process.env, { NODE_ENV: 'production', __NEXT_PRIVATE_STANDALONE_CONFIG: JSON.stringify(config) });
  const pages = (await import('next')).default({ dev: false, dir: ROOT, quiet: true });
  await pages.prepare();
  const handler = pages.getRequestHandler();
  return (request, response) => void handler(request, response);
}
