import type { RequestListener } from 'node:http';
import v8 from 'node:v8';
import { ROOT } from '@/lib/installation';

/** The built pages and routes. */
export async function openPages(): Promise<RequestListener> {
  // Left alone, V8 lets garbage pile up to several times the live heap on a machine with memory to spare.
  v8.setFlagsFromString('--heap-growing-percent=30');
  Object.assign(process.env, { NODE_ENV: 'production' });
  const pages = (await import('next')).default({ dev: false, dir: ROOT, quiet: true });
  await pages.prepare();
  const handler = pages.getRequestHandler();
  return (request, response) => void handler(request, response);
}
