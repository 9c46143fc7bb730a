import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { ScenetraceError } from '../errors.ts';

/** Thrown by a guard or a route. It is sent in the form of a GraphQL response. */
export class Refusal extends ScenetraceError {
  readonly status: number;
  readonly headers: OutgoingHttpHeaders;

  constructor(status: number, code: string, message: string, headers: OutgoingHttpHeaders = {}) {
    super(code, message);
    this.status = status;
    this.headers = headers;
  }

  send(response: ServerResponse): void {
    const errors = [{ message: this.message, extensions: { code: this.code } }];
    sendJson(response, this.status, { errors }, this.headers);
  }
}

export function sendJson(
  response: ServerResponse,
  status: number,
  body: unknown,
  headers: OutgoingHttpHeaders = {},
): void {
  response.writeHead(status, { 'content-type': 'application/json; charset=utf-8', ...headers });
  response.end(JSON.stringify(body));
}

/** For settings that the server cannot start with. */
export function badSetting(message: string): ScenetraceError {
  return new ScenetraceError('BAD_SETTING', message);
}
