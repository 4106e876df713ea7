import type { RequestListener } from 'node:http';
import { ROOT } from '@/lib/installation';

/** The built pages and routes. */
export async function openPages(): Promise<RequestListener> {
  Object.assign(process.env, { NODE_ENV: 'production' });
  const pages = (await import('next')).default({ dev: false, dir: ROOT, quiet: true });
  await pages.prepare();
  const handler = pages.getRequestHandler();
  return (request, response) => void handler(request, response);
}
