import { guarded, saveNew } from './archive.ts';
import { textOf, type TypedDocument } from './document.ts';
import { ScenetraceError } from './errors.ts';
import { readEvents } from './events.ts';
import { pagesOf, type Connection } from './paging.ts';
import { dataOf } from './response.ts';

type Token = string | null | undefined;

export interface ClientOptions {
  /** Of the API, such as `http://localhost:4000/graphql`. */
  url: string | URL;
  /** A token's secret, or a function that gives it for each request. */
  token?: Token | (() => Token | Promise<Token>);
  headers?: Record<string, string>;
  fetch?: typeof fetch;
}

export interface RequestOptions {
  signal?: AbortSignal;
}

interface SubscribeOptions extends RequestOptions {
  /** Called once the server has accepted the subscription. */
  onOpen?: () => void;
}

/** Variables may be left out where none is required. */
type Arguments<Variables, Options> =
  Record<string, never> extends Variables
    ? [variables?: Variables, options?: Options]
    : [variables: Variables, options?: Options];

type Paged = { after?: string | null };

export interface Client {
  /** The data of a query or a mutation. Throws a `ScenetraceError` for any error. */
  request<Result, Variables>(
    document: TypedDocument<Result, Variables>,
    ...rest: Arguments<NoInfer<Variables>, RequestOptions>
  ): Promise<Result>;

  /** Each page of the list that `select` picks. The operation passes `$after` to that list. */
  pages<Result, Variables extends Paged, Page extends Connection>(
    document: TypedDocument<Result, Variables>,
    variables: NoInfer<Variables>,
    select: (data: Result) => Page | null | undefined,
    options?: RequestOptions,
  ): AsyncGenerator<Page>;

  /** Each item of those pages. A page is fetched only when it is needed. */
  items<Result, Variables extends Paged, Item>(
    document: TypedDocument<Result, Variables>,
    variables: NoInfer<Variables>,
    select: (data: Result) => Connection<Item> | null | undefined,
    options?: RequestOptions,
  ): AsyncGenerator<Item>;

  /** The data of each event, until the server ends it, the loop is left or the signal aborts. */
  subscribe<Result, Variables>(
    document: TypedDocument<Result, Variables>,
    ...rest: Arguments<NoInfer<Variables>, SubscribeOptions>
  ): AsyncGenerator<Result>;

  /** The zip of a collect, as the server makes it. The stream fails unless the archive is whole. */
  archive(planId: string, options?: RequestOptions): Promise<ReadableStream<Uint8Array>>;

  /** Writes that zip to a stream or, in Node, to a new file at a path. */
  downloadArchive(
    planId: string,
    to: string | WritableStream<Uint8Array>,
    options?: RequestOptions,
  ): Promise<void>;
}

export function createClient(options: ClientOptions): Client {
  const url = String(options.url);

  async function headersFor(accept: string) {
    const token = typeof options.token === 'function' ? await options.token() : options.token;
    const headers = new Headers(options.headers);
    headers.set('accept', accept);
    if (token) headers.set('authorization', bearer(token));
    return headers;
  }

  async function send(accept: string, query: string, variables: unknown, signal?: AbortSignal) {
    const headers = await headersFor(accept);
    headers.set('content-type', 'application/json');
    const body = JSON.stringify({ query, variables });
    return (options.fetch ?? fetch)(url, { method: 'POST', headers, body, signal }).catch(
      (cause: unknown) => lost(cause, signal),
    );
  }

  function lost(cause: unknown, signal?: AbortSignal): never {
    signal?.throwIfAborted();
    if (cause instanceof ScenetraceError) throw cause;
    throw new ScenetraceError('NETWORK_ERROR', `The connection to ${url} failed.`, { cause });
  }

  async function request<Result, Variables>(
    document: TypedDocument<Result, Variables>,
    variables?: Variables,
    { signal }: RequestOptions = {},
  ) {
    const accept = 'application/graphql-response+json, application/json';
    const response = await send(accept, textOf(document), variables, signal);
    const text = await response.text().catch((cause: unknown) => lost(cause, signal));
    return dataOf(text, url, response.status) as Result;
  }

  const pages: Client['pages'] = (document, variables, select, requestOptions) =>
    pagesOf(
      async (after) => select(await request(document, { ...variables, after }, requestOptions)),
      variables.after,
    );

  const items: Client['items'] = async function* (...parameters) {
    for await (const page of pages(...parameters)) yield* page.nodes;
  };

  async function* subscribe<Result, Variables>(
    document: TypedDocument<Result, Variables>,
    variables?: Variables,
    { signal, onOpen }: SubscribeOptions = {},
  ) {
    const query = textOf(document);
    try {
      const response = await send('text/event-stream', query, variables, signal);
      const { body, headers, status } = response;
      if (!body || !headers.get('content-type')?.startsWith('text/event-stream')) {
        yield dataOf(await response.text(), url, status) as Result;
        return;
      }
      if (response.ok) onOpen?.();
      for await (const { event, data } of readEvents(body)) {
        if (event === 'complete') return;
        if (event === 'next') yield dataOf(data, url, status) as Result;
      }
      throw new Error('The stream ended before the subscription did.');
    } catch (cause) {
      if (!signal?.aborted) lost(cause);
    }
  }

  const archive: Client['archive'] = async (planId, { signal } = {}) => {
    // Beside the API, under whatever prefix a proxy gives it.
    const base = url.replace(/[^/]*\/?(\?.*)?$/, '');
    const address = `${base}archive?plan=${encodeURIComponent(planId)}`;
    const headers = await headersFor('application/zip, application/json');
    const broken = (cause: unknown) => lost(cause, signal);
    const response = await (options.fetch ?? fetch)(address, { headers, signal }).catch(broken);
    const { ok, body, status } = response;
    if (ok && body && response.headers.get('content-type') === 'application/zip')
      return guarded(body, broken);
    dataOf(await response.text().catch(broken), address, status);
    throw new ScenetraceError('BAD_RESPONSE', `${address} sent no archive.`, { status });
  };

  const downloadArchive: Client['downloadArchive'] = async (planId, to, requestOptions) => {
    const open = () => archive(planId, requestOptions);
    return typeof to === 'string' ? saveNew(to, open) : (await open()).pipeTo(to);
  };

  return { request, pages, items, subscribe, archive, downloadArchive } as Client;
}

/** `Headers` would refuse other characters with a message that quotes the secret. */
function bearer(token: string): string {
  if (/^[!-~]+$/.test(token.trim())) return `Bearer ${token.trim()}`;
  throw new ScenetraceError('UNAUTHENTICATED', 'A token has only ASCII letters, digits and signs.');
}
