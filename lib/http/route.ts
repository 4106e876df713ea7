import { z } from 'zod';
import { isPlumblineError, parseOrRefuse, type ErrorCode, type PlumblineError } from '../core/errors';
import { phrase } from '../core/phrase';
import { phraseOf, SpokenError } from '../core/spoken';
import { log } from '../log';
import { asOutage } from '../records/database';
import { requireCaller, type Scope } from '../roles/roles';
import { services, servicesFor, type CallerServices, type Services } from '../services';
import { drain, limitedBody, MAX_JSON_BYTES, queryOf, readJson } from './request';

const STATUS: Partial<Record<ErrorCode, number>> = {
  'bad-input': 400,
  'bad-block': 400,
  unauthenticated: 401,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  'too-large': 413,
  undetermined: 422,
  throttled: 429,
  internal: 500,
};
/** The database or the hardware is not there. */
const UNAVAILABLE = 503;

/** What a route takes and gives. It both checks requests and describes the route in the OpenAPI document. */
export interface RouteSpec<Query = unknown, Body = unknown, Answer = unknown> {
  summary: string;
  /** Null for the few routes that need no sign-in. */
  needs: Scope | 'anyone signed in' | null;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  /** Writes out what a body only names, before it is checked. */
  expand?(given: unknown, services: CallerServices): Promise<unknown>;
  /** The body is a file of at most this many bytes. */
  uploadBytes?: number;
  /** A schema for JSON, or the media type of anything else. */
  answer: z.ZodType<Answer> | string;
}

interface Call<Query, Body> {
  request: Request;
  params: Record<string, string>;
  query: Query;
  body: Body;
  upload: AsyncIterable<Uint8Array>;
}

export type Handler = ((request: Request, context: { params: Promise<object> }) => Promise<Response>) & {
  spec: RouteSpec;
};

/** What the user may be told of any failure. */
export function explain(error: unknown): PlumblineError {
  const known = isPlumblineError(error) ? error : asOutage(error);
  if (!known) log.error({ err: error }, 'fault in a request');
  return known ?? new SpokenError('internal', phrase('error.stationMetFault'));
}

export const doneSchema = z.object({});

export const withCookies = (cookies: string[]): Response =>
  Response.json({}, { headers: cookies.map((cookie): [string, string] => ['set-cookie', cookie]) });

/** The one shape of every error of the API. */
export const errorBody = (error: PlumblineError): object => ({
  error: { code: error.code, message: error.message, phrase: phraseOf(error) },
});

function errorResponse(error: unknown): Response {
  const known = explain(error);
  return Response.json(errorBody(known), { status: STATUS[known.code] ?? UNAVAILABLE });
}

/** Another site open in the operator's browser must not be able to start or lock anything. */
function requireSameSite({ method, headers }: Request): void {
  const origin = headers.get('origin');
  const sameOrigin = origin === null || (URL.canParse(origin) && new URL(origin).host === headers.get('host'));
  if (['GET', 'HEAD'].includes(method) || (sameOrigin && !headers.get('sec-fetch-site')?.endsWith('-site'))) return;
  throw new SpokenError('forbidden', phrase('error.requestsFromOther'));
}

type Answering<Given, Answer> = (call: Given) => Promise<NoInfer<Answer> | Response> | NoInfer<Answer> | Response;

/** A route for callers who have what it `needs`. Nothing of a request is parsed until that is known. */
export function route<Query, Body, Answer>(
  spec: RouteSpec<Query, Body, Answer> & { needs: string },
  answer: Answering<Call<Query, Body> & CallerServices, Answer>,
): Handler {
  const admit = async ({ headers }: Request): Promise<CallerServices> =>
    servicesFor(requireCaller(await services().gate.identify(headers), spec.needs));
  return handler(spec, admit, answer);
}

/** A route for anybody. */
export function openRoute<Query, Body, Answer>(
  spec: Omit<RouteSpec<Query, Body, Answer>, 'needs' | 'expand'>,
  answer: Answering<Call<Query, Body> & Services, Answer>,
): Handler {
  return handler({ ...spec, needs: null }, async () => services(), answer);
}

function handler<Query, Body, Answer, Admitted>(
  spec: RouteSpec<Query, Body, Answer>,
  admit: (request: Request) => Promise<Admitted>,
  answer: Answering<Call<Query, Body> & Admitted, Answer>,
): Handler {
  const respond = async (
    request: Request,
    params: Record<string, string>,
    upload: AsyncIterable<Uint8Array>,
  ): Promise<Response> => {
    requireSameSite(request);
    const admitted = await admit(request);
    if (Object.values(params).some((part) => /\p{Cc}/u.test(part)))
      throw new SpokenError('not-found', phrase('error.thereNothingAddress'));
    const query = (spec.query &&
      parseOrRefuse(spec.query, queryOf(new URL(request.url).searchParams), 'The query')) as Query;
    const body = (spec.body &&
      parseOrRefuse(
        spec.body,
        await readJson(upload).then((given) => spec.expand?.(given, admitted as CallerServices) ?? given),
        'The request',
      )) as Body;
    const result = await answer({ ...admitted, request, params, query, body, upload });
    return result instanceof Response ? result : Response.json(result, { headers: { 'cache-control': 'no-store' } });
  };
  const handle = async (request: Request, context: Parameters<Handler>[1]): Promise<Response> => {
    const upload = limitedBody(request, spec.uploadBytes ?? MAX_JSON_BYTES);
    const response = await respond(request, { ...(await context.params) }, upload).catch(errorResponse);
    // A stranger's upload is not worth reading to its end.
    if (response.status === 401 ? request.body : !(await drain(upload))) response.headers.set('connection', 'close');
    return response;
  };
  return Object.assign(handle, { spec });
}
