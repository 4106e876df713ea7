import { randomBytes } from 'node:crypto';
import http from 'node:http';
import https from 'node:https';
import { isIP, type AddressInfo } from 'node:net';
import os from 'node:os';
import { ROUTES } from '@/app/api/v1/routes';
import type { Gate } from '@/lib/access/gate';
import { messageOf, PlumblineError } from '@/lib/core/errors';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import { ADDRESS_HEADER, PATH_HEADER } from '@/lib/http/request';
import { errorBody } from '@/lib/http/route';
import { log } from '@/lib/log';
import { openPages } from './pages';
import { REPORT_PATHS, type ReportProcess } from './report-process';

const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i;
const EVERY_ADDRESS = ['0.0.0.0', '::'];

export interface ServerOptions {
  host: string;
  port: number;
  tls?: { cert: Buffer; key: Buffer };
  /** What browsers use, where that is a DNS name or a proxy. */
  publicUrl?: URL;
}

export interface WebServer {
  url: string;
  /** Nothing but this machine can reach it. */
  loopbackOnly: boolean;
  /** Until this, the server answers that it is starting. */
  servePages(gate: Gate, reports: ReportProcess | null): Promise<void>;
  close(): void;
}

function refuse(response: http.ServerResponse, status: number, error: PlumblineError): void {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(errorBody(error)));
}

/** Next would answer a wrong method itself, with no body, and every error of the API has one shape. */
function methodsAt(pathname: string): string[] | undefined {
  const [, handlers] =
    Object.entries(ROUTES).find(([route]) =>
      new RegExp(`^/api/v1${route.replace(/\{\w+\}/g, '[^/]+')}$`).test(pathname),
    ) ?? [];
  return handlers && Object.keys(handlers).flatMap((method) => (method === 'GET' ? ['GET', 'HEAD'] : method));
}

async function refuseMethod(
  gate: Gate,
  request: http.IncomingMessage,
  response: http.ServerResponse,
  allowed: string[],
): Promise<void> {
  const { cookie = '', authorization = '' } = request.headers;
  if (!(await gate.identify(new Headers({ cookie, authorization })).catch(() => null)))
    return refuse(response, 401, new SpokenError('unauthenticated', phrase('access.signFirstSend')));
  const methods = allowed.join(', ');
  refuse(response.setHeader('allow', methods), 405, new PlumblineError('bad-input', `This route takes ${methods}.`));
}

/** A web site can point its own name at this station, but it cannot make a browser send a name that is not its own. */
function isOwnName(hostHeader: string, { host, publicUrl }: ServerOptions): boolean {
  const name = hostHeader.replace(/:\d+$/, '').toLowerCase();
  if (LOOPBACK.test(name) || name === publicUrl?.hostname) return true;
  const own = [host, os.hostname()].map((one) => one.toLowerCase());
  return !LOOPBACK.test(host) && (own.includes(name) || isIP(name.replace(/^\[|\]$/g, '')) !== 0);
}

/** Behind a proxy on this machine, every browser would seem to be the kiosk. The proxy adds the real address last. */
function addressOf({ socket, headers }: http.IncomingMessage, { publicUrl }: ServerOptions): string {
  const peer = socket.remoteAddress ?? '';
  const forwarded = String(headers['x-forwarded-for']).split(',').at(-1)?.trim() ?? '';
  return publicUrl && LOOPBACK.test(peer.replace('::ffff:', '')) && isIP(forwarded) ? forwarded : peer;
}

/** Next reads the nonce from the request, and puts it on its own scripts. Charts need style attributes. */
function setPolicy(request: http.IncomingMessage, response: http.ServerResponse): void {
  const policy = [
    "default-src 'self'",
    `script-src 'self' 'nonce-${randomBytes(16).toString('base64')}'`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "form-action 'self'",
    ...['object-src', 'base-uri', 'frame-ancestors'].map((what) => `${what} 'none'`),
  ].join('; ');
  request.headers['content-security-policy'] = policy;
  response.setHeader('content-security-policy', policy);
  response.setHeader('x-content-type-options', 'nosniff').setHeader('referrer-policy', 'same-origin');
}

function logWhenDone({ method, url = '', socket }: http.IncomingMessage, response: http.ServerResponse): void {
  const startMs = performance.now();
  const address = socket.remoteAddress;
  response.once('finish', () => {
    const entry = { method, path: url.split('?')[0], status: response.statusCode, address };
    log[response.statusCode === 403 ? 'warn' : 'debug'](
      { ...entry, ms: Math.round(performance.now() - startMs) },
      'request',
    );
  });
}

function createServer({ tls }: ServerOptions): http.Server {
  try {
    return tls ? https.createServer(tls) : http.createServer();
  } catch (error) {
    throw new PlumblineError('bad-input', `The TLS certificate and key cannot be used: ${messageOf(error)}.`);
  }
}

/** Takes the port first, so that a port in use is reported before anything slow is done. */
export async function listen(options: ServerOptions): Promise<WebServer> {
  const { host, port, tls, publicUrl } = options;
  let handle: http.RequestListener = (_, response) =>
    refuse(response, 503, new PlumblineError('conflict', 'The station is starting.'));
  const server = createServer(options).on('request', (request: http.IncomingMessage, response: http.ServerResponse) => {
    logWhenDone(request, response);
    setPolicy(request, response);
    Object.assign(request.headers, { [ADDRESS_HEADER]: addressOf(request, options), [PATH_HEADER]: request.url });
    if (isOwnName(request.headers.host ?? '', options)) handle(request, response);
    else
      refuse(
        response,
        403,
        new PlumblineError('forbidden', 'This station does not answer to that name. See --public-url.'),
      );
  });
  await new Promise<void>((resolve, reject) => server.on('error', reject).listen(port, host, resolve)).catch(
    (error: NodeJS.ErrnoException) => {
      const reason = error.code === 'EADDRINUSE' ? 'the port is in use. Choose another with --port' : messageOf(error);
      throw new PlumblineError('bad-input', `Cannot serve on ${host} port ${port}: ${reason}.`);
    },
  );

  const name = EVERY_ADDRESS.includes(host) ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  return {
    url: publicUrl?.origin ?? `http${tls ? 's' : ''}://${name}:${(server.address() as AddressInfo).port}`,
    loopbackOnly: LOOPBACK.test(host) && !publicUrl,
    async servePages(gate, reports) {
      const pages = await openPages();
      handle = (request, response) => {
        const { url = '', method = '' } = request;
        const allowed = methodsAt(url.split('?')[0]);
        if (allowed && !allowed.includes(method)) return void refuseMethod(gate, request, response, allowed);
        if (!reports || !REPORT_PATHS.test(url)) return pages(request, response);
        reports.forward(request, response).catch((error: unknown) => {
          if (!response.closed)
            refuse(
              response,
              503,
              new PlumblineError('internal', `The report could not be made. Try again. ${messageOf(error)}`),
            );
        });
      };
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
