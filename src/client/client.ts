import { saveNew } from './archive.ts';
import { textOf, type TypedDocument } from './document.ts';
import { listOf, pagesOf, type Connection, type ItemOf, type ListOf } from './paging.ts';
import {
  createTransport,
  type ClientOptions,
  type RequestOptions,
  type SubscribeOptions,
} from './transport.ts';

export type { ClientOptions, RequestOptions };

/** Variables may be left out where none is required. */
type Arguments<Variables, Options> =
  Record<string, never> extends Variables
    ? [variables?: Variables, options?: Options]
    : [variables: Variables, options?: Options];

type Paged = { after?: string | null };

type Select = (data: unknown) => Connection | null | undefined;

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
  /** Each page of the operation's only list, wherever that lies in the answer. */
  pages<Result, Variables extends Paged>(
    document: TypedDocument<Result, Variables>,
    ...rest: Arguments<NoInfer<Variables>, RequestOptions>
  ): AsyncGenerator<ListOf<Result>>;

  /** Each item of the list that `select` picks. A page is fetched only when it is needed. */
  items<Result, Variables extends Paged, Item>(
    document: TypedDocument<Result, Variables>,
    variables: NoInfer<Variables>,
    select: (data: Result) => Connection<Item> | null | undefined,
    options?: RequestOptions,
  ): AsyncGenerator<Item>;
  /** Each item of the operation's only list. A page is fetched only when it is needed. */
  items<Result, Variables extends Paged>(
    document: TypedDocument<Result, Variables>,
    ...rest: Arguments<NoInfer<Variables>, RequestOptions>
  ): AsyncGenerator<ItemOf<Result>>;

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
  const { ask, listen, archive } = createTransport(options);

  async function request(document: object, variables?: unknown, options?: RequestOptions) {
    return ask(textOf(document), variables, options);
  }

  function pages(
    document: object,
    variables: Paged = {},
    third?: Select | RequestOptions,
    fourth?: RequestOptions,
  ) {
    const [select, options] = typeof third === 'function' ? [third, fourth] : [listOf, third];
    return pagesOf(
      async (after) => select(await request(document, { ...variables, after }, options)),
      variables.after,
    );
  }

  async function* items(...parameters: Parameters<typeof pages>) {
    for await (const page of pages(...parameters)) yield* page.nodes;
  }

  async function* subscribe(document: object, variables?: unknown, options?: SubscribeOptions) {
    yield* listen(textOf(document), variables, options);
  }

  const downloadArchive: Client['downloadArchive'] = async (planId, to, options) => {
    const open = () => archive(planId, options);
    return typeof to === 'string' ? saveNew(to, open) : (await open()).pipeTo(to);
  };

  return { request, pages, items, subscribe, archive, downloadArchive } as Client;
}
