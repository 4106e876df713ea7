import { useState, type FormEvent } from 'react';
import { useVoice } from '#voice';
import { phrase } from '@/lib/core/phrase';
import { phraseOf, SpokenError } from '@/lib/core/spoken';
import { errorSchema } from '@/lib/http/error';
import { requireShallow } from '@/lib/json';

/** Calls a route of this station, and throws its message if it refuses. A Blob or a form goes as it is; anything else as JSON. */
export async function requestApi(
  method: string,
  path: string,
  body?: unknown,
  signal?: AbortSignal,
): Promise<Response> {
  const response = await fetch(`/api/v1${path}`, {
    method,
    signal,
    body: body instanceof Blob || body instanceof FormData ? body : JSON.stringify(body),
  }).catch(() => {
    throw new SpokenError('internal', phrase('error.stationDoesNot'));
  });
  if (response.ok) return response;
  if (response.status === 401 && !path.startsWith('/sign-in'))
    location.assign(`/sign-in?next=${encodeURIComponent(location.pathname + location.search)}`);
  const answer: unknown = await response.json().catch(() => null);
  const { data: refusal } = errorSchema.safeParse(answer);
  throw new SpokenError(
    refusal?.error.code ?? 'internal',
    refusal?.error.phrase ?? phrase('error.stationAnswered', { status: response.status }),
  );
}

export const callApi = async <T>(method: string, path: string, body?: unknown): Promise<T> =>
  (await requestApi(method, path, body)).json() as Promise<T>;

/** Takes a form's submission over, and gives the fields that are filled in. */
export function fieldsOf(event: FormEvent<HTMLFormElement>): Record<string, FormDataEntryValue> {
  event.preventDefault();
  return Object.fromEntries([...new FormData(event.currentTarget)].filter(([, value]) => value !== ''));
}

export interface Action {
  busy: boolean;
  problem: string | null;
  run(work: () => Promise<unknown>): void;
}

/** Runs what a button does, and keeps the reason if it fails. */
export function useAction(): Action {
  const { say } = useVoice();
  const [state, setState] = useState<Omit<Action, 'run'>>({ busy: false, problem: null });
  const run = (work: () => Promise<unknown>): void => {
    setState({ busy: true, problem: null });
    work().then(
      () => setState({ busy: false, problem: null }),
      (error: unknown) => setState({ busy: false, problem: say(phraseOf(error)) }),
    );
  };
  return { ...state, run };
}

export async function readJsonFile(file: File): Promise<unknown> {
  if (file.size > 2 ** 20) throw new Error(`${file.name} is over the limit of 1 MiB.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  let parsed: unknown;
  try {
    parsed = JSON.parse(new TextDecoder(encoding).decode(bytes));
  } catch (error) {
    throw new Error(`${file.name} is not valid JSON: ${(error as Error).message}`);
  }
  return requireShallow(parsed, file.name);
}
