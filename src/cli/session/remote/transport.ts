import { once } from 'node:events';
import http, { type IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';
import type { FormattedExecutionResult } from 'graphql';
import { messageOf, ScenetraceError } from '../../../errors.ts';
import {
  APPLIED_HEADER,
  formatClientOptions,
  OPTIONS_HEADER,
  type ClientOptions,
} from '../../../server/client-options.ts';
import { apiUrl, TOKEN_VARIABLE, tokenOfEnvironment } from './address.ts';

/** Well within the minute of silence that proxies commonly allow. */
const KEEP_ALIVE_MS = 15_000;
const MIN_SECRET_LENGTH = 24;

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing listens there',
  ECONNRESET: 'the connection was cut',
  ENOTFOUND: 'that name is not known',
  EPROTO: 'it does not speak TLS; try http://',
  ABORT_ERR: 'it does not answer',
};

/** A request that got no answer, or only a part of one. The server may have acted on it. */
export class NoAnswer extends ScenetraceError {
  readonly reason: string;

  constructor(url: URL, reason: string) {
    super('CONNECTION_LOST', `The connection to ${url.href} was lost: ${reason}.`);
    this.reason = reason;
  }
}

/** HTTP with one scenetrace server. It is `node:http`, since `fetch` fails under Wine. */
export class Transport {
  readonly url: URL;
  readonly #token = tokenOfEnvironment();
  #client: Promise<{ request: typeof http.request; agent: http.Agent }> | undefined;

  constructor(address: string) {
    this.url = apiUrl(address);
  }

  /** The GraphQL response, with whatever errors it has. Only `signal` limits the wait. */
  async post<Data>(
    operation: { query: string; variables?: object; operationName?: string },
    options: ClientOptions = {},
    signal?: AbortSignal,
  ): Promise<FormattedExecutionResult<Data>> {
    const body = JSON.stringify(operation);
    return this.#resultOf(await this.#checked(await this.#send(this.url, options, body, signal)));
  }

  /** The zip of a collect. It lies beside the API, under whatever prefix a proxy gives that. */
  async archive(planId: string): Promise<IncomingMessage> {
    const url = new URL(`archive?plan=${encodeURIComponent(planId)}`, this.url);
    const response = await this.#checked(await this.#send(url, {}));
    if (response.headers['content-type'] === 'application/zip') return response;
    const [error] = (await this.#resultOf(response)).errors ?? [];
    throw this.error(String(error?.extensions?.code), error?.message ?? 'No archive was sent.');
  }

  /** For whatever quotes the other side, which may repeat the token. */
  error(code: string, message: string): ScenetraceError {
    const token = this.#token ?? '';
    const isSecret = token.length >= MIN_SECRET_LENGTH;
    return new ScenetraceError(code, isSecret ? message.replaceAll(token, '***') : message);
  }

  noAnswer(error: unknown): NoAnswer {
    const { code = '' } = error as NodeJS.ErrnoException;
    return new NoAnswer(this.url, CAUSES[code] ?? (messageOf(error).replace(/\.$/, '') || code));
  }

  async close(): Promise<void> {
    (await this.#client)?.agent.destroy();
  }

  async #send(url: URL, options: ClientOptions, body?: string, signal?: AbortSignal) {
    const { request, agent } = await (this.#client ??= clientFor(url));
    const headers = {
      accept: 'application/json',
      'user-agent': 'scenetrace',
      [OPTIONS_HEADER]: formatClientOptions({ keepAliveMs: KEEP_ALIVE_MS, ...options }),
      ...(body && { 'content-type': 'application/json' }),
      ...(this.#token && { authorization: `Bearer ${this.#token}` }),
    };
    try {
      const sent = request(url, { method: body ? 'POST' : 'GET', headers, agent, signal });
      // A failure after the answer has begun reaches whoever reads its body.
      sent.on('error', () => {}).end(body);
      return ((await once(sent, 'response')) as [IncomingMessage])[0];
    } catch (error) {
      throw this.noAnswer(error);
    }
  }

  /** Lets through only what a current scenetrace sent to someone whom it knows. */
  async #checked(response: IncomingMessage): Promise<IncomingMessage> {
    const { statusCode: status = 0, headers } = response;
    const { href } = this.url;
    const isApi = /^application\/(json|zip)/.test(headers['content-type'] ?? '') && status !== 404;
    if (headers[APPLIED_HEADER] && isApi && status !== 401) return response;
    response.destroy();
    if (status >= 300 && status < 400) {
      // It is not followed, since the token would go along.
      const target = headers.location?.split(/[?#]/)[0] ?? 'another address';
      const advice = 'If you trust that address, give it as the server.';
      throw this.error('SERVER_REDIRECTS', `${href} redirects to ${target}. ${advice}`);
    }
    if (headers['www-authenticate']?.includes('realm="scenetrace"')) throw this.#unauthenticated();
    if (status >= 502) throw new NoAnswer(this.url, `a proxy answered with HTTP ${status}`);
    if (!headers[APPLIED_HEADER] && (await this.#isEarlierRelease())) {
      throw this.error(
        'SERVER_TOO_OLD',
        `${href} is a scenetrace of an earlier release, which cannot serve the command line. Upgrade it. ` +
          'If it is current, let the proxy in front of it pass on the Scenetrace-Options headers.',
      );
    }
    const message = `${href} is not the API of a scenetrace server. It answered with HTTP ${status}.`;
    throw this.error('NOT_A_SERVER', message);
  }

  /** Every release answers this, or else names the setting that keeps it from answering. */
  async #isEarlierRelease(): Promise<boolean> {
    const body = JSON.stringify({ query: '{ caller { canWrite } }' });
    const answer = await this.#send(this.url, {}, body, AbortSignal.timeout(KEEP_ALIVE_MS))
      .then((response) => this.#resultOf<{ caller?: { canWrite?: boolean } }>(response))
      .catch(() => null);
    return (
      typeof answer?.data?.caller?.canWrite === 'boolean' ||
      answer?.errors?.[0]?.extensions?.code === 'HOST_NOT_ALLOWED'
    );
  }

  #unauthenticated(): ScenetraceError {
    const form = 'the SECRET part of a NAME:SCOPE:SECRET that the server has';
    const message = this.#token
      ? `${this.url.href} does not know the token in ${TOKEN_VARIABLE}. It must be ${form}.`
      : `${this.url.href} needs a token. Set ${TOKEN_VARIABLE} to ${form}.`;
    return this.error('UNAUTHENTICATED', message);
  }

  async #resultOf<Data>(response: IncomingMessage): Promise<FormattedExecutionResult<Data>> {
    try {
      return (await json(response)) as FormattedExecutionResult<Data>;
    } catch (error) {
      // The parser's message would quote the text.
      throw this.noAnswer(error instanceof SyntaxError ? 'the answer is not whole' : error);
    }
  }
}

async function clientFor({ protocol }: URL) {
  const { request, Agent } = protocol === 'https:' ? await import('node:https') : http;
  // With this the system also probes a silent connection, and ends it if the server has gone.
  return { request, agent: new Agent({ keepAlive: true, keepAliveMsecs: KEEP_ALIVE_MS }) };
}
