import { apiAddresses, archiveAddress, missedApi } from './address.ts';
import { guarded } from './archive.ts';
import { ScenetraceError } from './errors.ts';
import { readEvents } from './events.ts';
import { dataOf } from './response.ts';

type Token = string | null | undefined;

export interface ClientOptions {
  /** Of the server, such as `http://localhost:4000` or `localhost:4000`, or of its API. */
  url: string | URL;
  /** A token's secret, or a function that gives it for each request. */
  token?: Token | (() => Token | Promise<Token>);
  headers?: Record<string, string>;
  fetch?: typeof fetch;
}

export interface RequestOptions {
  signal?: AbortSignal;
}

export interface SubscribeOptions extends RequestOptions {
  /** Called once the server has accepted the subscription. */
  onOpen?: () => void;
}

/** The connection under the typed calls. */
export function createTransport(options: ClientOptions) {
  // Down to one as soon as the API has answered.
  let addresses = apiAddresses(options.url);

  async function headersFor(accept: string) {
    const token = typeof options.token === 'function' ? await options.token() : options.token;
    const headers = new Headers(options.headers);
    headers.set('accept', accept);
    if (token) headers.set('authorization', bearer(token));
    return headers;
  }

  const send = (url: string, init: RequestInit, signal?: AbortSignal) =>
    (options.fetch ?? fetch)(url, { ...init, signal }).catch(lost(url, signal));

  async function post(accept: string, query: string, variables: unknown, signal?: AbortSignal) {
    const [likely, other] = addresses;
    const headers = await headersFor(accept);
    headers.set('content-type', 'application/json');
    const init = { method: 'POST', headers, body: JSON.stringify({ query, variables }) };

    let answer = { url: likely, response: await send(likely, init, signal) };
    if (other === undefined) return answer;
    if (missedApi(answer.response)) {
      const second = { url: other, response: await send(other, init, signal) };
      const dropped = missedApi(second.response) ? second : answer;
      if (dropped === answer) answer = second;
      void dropped.response.body?.cancel().catch(() => undefined);
    }
    if (answer.response.ok && !missedApi(answer.response)) addresses = [answer.url];
    return answer;
  }

  async function ask(query: string, variables: unknown, { signal }: RequestOptions = {}) {
    const accept = 'application/graphql-response+json, application/json';
    const { url, response } = await post(accept, query, variables, signal);
    return dataOf(await response.text().catch(lost(url, signal)), url, response.status);
  }

  async function* listen(
    query: string,
    variables: unknown,
    { signal, onOpen }: SubscribeOptions = {},
  ) {
    try {
      const { url, response } = await post('text/event-stream', query, variables, signal);
      const { body, headers, status } = response;
      if (!body || !headers.get('content-type')?.startsWith('text/event-stream')) {
        yield dataOf(await response.text(), url, status);
        return;
      }
      if (response.ok) onOpen?.();
      for await (const { event, data } of readEvents(body)) {
        if (event === 'complete') return;
        if (event === 'next') yield dataOf(data, url, status);
      }
      throw new Error('The stream ended before the subscription did.');
    } catch (cause) {
      if (!signal?.aborted) lost(addresses[0])(cause);
    }
  }

  async function archive(planId: string, { signal }: RequestOptions = {}) {
    // A 404 could mean the plan as well as the address, so that is settled first.
    if (new Set(addresses.map(archiveAddress)).size > 1)
      await ask('{ __typename }', undefined, { signal });
    const url = `${archiveAddress(addresses[0])}?plan=${encodeURIComponent(planId)}`;
    const headers = await headersFor('application/zip, application/json');
    const response = await send(url, { headers }, signal);
    const { ok, body, status } = response;
    if (ok && body && response.headers.get('content-type') === 'application/zip')
      return guarded(body, lost(url, signal));
    dataOf(await response.text().catch(lost(url, signal)), url, status);
    throw new ScenetraceError('BAD_RESPONSE', `${url} sent no archive.`, { status });
  }

  return { ask, listen, archive };
}

/** What a broken connection throws. */
function lost(url: string, signal?: AbortSignal) {
  return (cause: unknown): never => {
    signal?.throwIfAborted();
    if (cause instanceof ScenetraceError) throw cause;
    throw new ScenetraceError('NETWORK_ERROR', `The connection to ${url} failed.`, { cause });
  };
}

/** `Headers` would refuse other characters with a message that quotes the secret. */
function bearer(token: string): string {
  if (/^[!-~]+$/.test(token.trim())) return `Bearer ${token.trim()}`;
  throw new ScenetraceError('UNAUTHENTICATED', 'A token has only ASCII letters, digits and signs.');
}
