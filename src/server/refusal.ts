import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { ScenetraceError } from '../errors.ts';

const JSON_TYPE = { 'content-type': 'application/json; charset=utf-8' };

/** Thrown by a guard or a route. It is sent in the form of a GraphQL response. */
export class Refusal extends ScenetraceError {
  readonly status: number;
  readonly headers: OutgoingHttpHeaders;
  /** The one that was passed, if any. */
  readonly limit: number | undefined;

  constructor(
    status: number,
    code: string,
    message: string,
    headers: OutgoingHttpHeaders = {},
    limit?: number,
  ) {
    super(code, message);
    this.status = status;
    this.headers = headers;
    this.limit = limit;
  }

  /** With the status 200 it stands for a query that began, and so has `data`. */
  toAnswer() {
    const { status, code, message, limit } = this;
    const errors = [{ message, extensions: { code, limit } }];
    const body = JSON.stringify(status === 200 ? { data: null, errors } : { errors });
    return { status, headers: { ...JSON_TYPE, ...this.headers }, body, note: { codes: [code] } };
  }

  send(response: ServerResponse): void {
    const { status, headers, body } = this.toAnswer();
    response.writeHead(status, headers).end(body);
  }
}

export function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, JSON_TYPE).end(JSON.stringify(body));
}

/** For a request that may well succeed a little later. */
export function busy(cause: string, limit?: number): Refusal {
  const message = `${cause} Ask again later.`;
  return new Refusal(503, 'SERVER_BUSY', message, { 'retry-after': '5' }, limit);
}

/** For settings that the server cannot start with. */
export function badSetting(message: string): ScenetraceError {
  return new ScenetraceError('BAD_SETTING', message);
}
