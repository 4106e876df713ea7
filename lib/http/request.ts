import { PlumblineError } from '../core/errors';
import { requireShallow } from '../json';
import { tooLarge } from '../recordings/limits';

export const MAX_JSON_BYTES = 2 ** 20;

/** The server sets these on every request, over anything that the caller sent. */
export const ADDRESS_HEADER = 'x-plumbline-address';
export const PATH_HEADER = 'x-plumbline-path';

/** A row's number in a path. No row has the number 0, which stands for anything else. */
export const idOf = (part: string): number => (/^\d{1,9}$/.test(part) ? Number(part) : 0);

export type Query = Record<string, string | string[]>;

/** A repeated name becomes a list. A form sends its blank fields too, and they mean "not given". */
export function queryOf(search: URLSearchParams | Record<string, string | string[] | undefined>): Query {
  const entries =
    search instanceof URLSearchParams
      ? [...new Set(search.keys())].map((name) => [name, search.getAll(name)] as const)
      : Object.entries(search);
  return Object.fromEntries(
    entries.flatMap(([name, given]) => {
      const values = [given ?? []].flat().filter((value) => value !== '');
      return values.length === 0 ? [] : [[name, values.length === 1 ? values[0] : values]];
    }),
  );
}

/** A request's body, up to a limit. A reader may stop part of the way, and another go on from there. */
export function limitedBody({ body, headers }: Request, limitBytes: number): AsyncIterable<Uint8Array> {
  const reader = body?.getReader();
  let size = 0;
  const next = async (): Promise<IteratorResult<Uint8Array>> => {
    if (Math.max(size, Number(headers.get('content-length'))) > limitBytes) throw tooLarge('The request', limitBytes);
    const { value } = (await reader?.read()) ?? {};
    size += value?.length ?? 0;
    return value ? { value } : { done: true, value };
  };
  return { [Symbol.asyncIterator]: () => ({ next }) };
}

/** What is left unread would block the next request on the same connection. Says whether the end was reached. */
export async function drain(body: AsyncIterable<Uint8Array>): Promise<boolean> {
  try {
    for await (const _chunk of body);
    return true;
  } catch {
    return false;
  }
}

export async function readJson(body: AsyncIterable<Uint8Array>): Promise<unknown> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of body) chunks.push(chunk);
  let parsed: unknown;
  try {
    parsed = JSON.parse(new TextDecoder().decode(Buffer.concat(chunks)));
  } catch {
    throw new PlumblineError('bad-input', 'The request must be JSON.');
  }
  return requireShallow(parsed, 'The request');
}
