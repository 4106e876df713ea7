import pg from 'pg';

/** A server that is there closes its side of a connection at once. */
const GOODBYE_MS = 1000;

const isUnanswered = (error: unknown): boolean => error instanceof Error && error.message === 'Query read timeout';

/**
 * A connection that is never used again once the server has failed to answer on it. Left to itself, `pg` gives up the query
 * but keeps the connection, so the pool would hand it out with that query, and perhaps its transaction, still open.
 */
export class WaryClient extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super(config);
    const ask = this.query.bind(this) as (...args: unknown[]) => unknown;
    const end = this.end.bind(this) as (...args: unknown[]) => unknown;
    const hangUp = (): void => void this.connection.stream.destroy();
    Object.assign(this, {
      query: (...args: unknown[]): unknown => {
        const answer = ask(...args);
        if (answer instanceof Promise) answer.catch((error: unknown) => isUnanswered(error) && void this.end());
        return answer;
      },
      // Over a silent link the goodbye is never returned, and the open socket would keep the process from ending.
      end: (...args: unknown[]): unknown => {
        setTimeout(hangUp, GOODBYE_MS).unref();
        return end(...args);
      },
    });
  }
}
