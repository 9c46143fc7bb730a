import { existsSync } from 'node:fs';
import type { FormattedExecutionResult } from 'graphql';
import type { TypedDocument } from '../../client/document.ts';
import type { Connection } from '../../client/paging.ts';
import { ScenetraceError } from '../../errors.ts';
import { openStore, schemeOf } from '../../graph/store/open.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import type { Problem } from '../../maxfile/problem.ts';
import type { Caller, Services } from '../../resolvers/core/context.ts';
import { MAX_PAGE_SIZE } from '../../resolvers/core/paging.ts';
import { createReader, type Reader } from '../../resolvers/core/reader.ts';
import { localUserName } from '../../server/access/local-user.ts';
import { Output } from '../output/output.ts';
import {
  personalStore,
  storeLocation,
  type GlobalOptions,
  type IndexingOptions,
} from '../settings/common.ts';
import type { Server } from './remote/server.ts';
import { storeOnShareWarning } from './store-on-share.ts';

export interface SessionOptions extends GlobalOptions, IndexingOptions {
  csv?: boolean;
  bom?: boolean;
  user?: string;
}

type Paged = { first?: number | null; after?: string | null };

/** A server's limits that a smaller page may pass. */
const TOO_MUCH = ['QUERY_TOO_COSTLY', 'QUERY_TOO_LARGE', 'ANSWER_TOO_LARGE'];

/** What one command works with. Commands reach the graph through the schema, here or on a server. */
export class Session {
  readonly out: Output;
  /** Whoever can run the command can write the files anyway. */
  readonly caller: Caller;
  readonly #options: SessionOptions;
  readonly #warned = new Set<string>();
  #address: string | undefined;
  #server: Promise<Server> | undefined;
  #store: Promise<GraphStore> | undefined;
  #services: Promise<Services> | undefined;

  constructor(options: SessionOptions) {
    this.#options = options;
    this.#address = options.server === false ? undefined : options.server;
    const name = options.user ?? localUserName();
    this.caller = { name, nameIsOpen: true, local: true, writeRefusal: null };
    this.out = new Output(options.json ? 'json' : options.csv ? 'csv' : 'text', options);
  }

  /** Null where the command has a store of its own. The first call connects. */
  async server(): Promise<Server | null> {
    const address = this.#address;
    if (address === undefined) return null;
    return (this.#server ??= import('./remote/server.ts').then(({ Server }) =>
      Server.connect(address, this.#options),
    ));
  }

  /** The first call opens the store. Only a command that indexes may `create` it. */
  services({ create = false } = {}): Promise<Services> {
    return (this.#services ??= this.#start(create));
  }

  /** For one question that should not wait for the schema and the indexer to load. */
  async reader(): Promise<Reader> {
    return createReader(await (this.#store ??= this.#open(false)), this.#options.map);
  }

  /** Goes on with these services, in place of the store or server that the settings name. */
  async switchTo(services: Services): Promise<void> {
    await this.close();
    this.#address = undefined;
    this.#store = Promise.resolve(services.store);
    this.#services = Promise.resolve(services);
  }

  /** Whether there is a store to ask. A server is taken to be one. */
  get hasStore(): boolean {
    const location = storeLocation(this.#options);
    return this.#address !== undefined || schemeOf(location) !== undefined || existsSync(location);
  }

  /** The data of an operation; throws its first error. */
  async ask<Data, Variables extends Record<string, unknown>>(
    document: TypedDocument<Data, Variables>,
    ...[variables]: Record<string, never> extends Variables
      ? [NoInfer<Variables>?]
      : [NoInfer<Variables>]
  ): Promise<Data> {
    const { data, errors, extensions } = await this.#execute<Data>(document.toString(), variables);
    const error = errors?.[0];
    if (error) throw new ScenetraceError(String(error.extensions?.code), error.message);
    for (const { code, message } of (extensions?.warnings ?? []) as Problem[]) {
      // A script that checks only the exit code must not take a misspelt type for "all is well".
      if (code === 'UNKNOWN_TYPE') throw new ScenetraceError(code, message);
      if (!this.#warned.has(message)) this.out.note(`warning: ${message}`);
      this.#warned.add(message);
    }
    return data as Data;
  }

  /** Each page of the list that `pick` finds; none if it finds no list. */
  async eachPage<Data, Variables extends Paged, Page extends Pick<Connection, 'pageInfo'>>(
    document: TypedDocument<Data, Variables>,
    variables: NoInfer<Variables>,
    pick: (data: Data) => Page | null | undefined,
  ): Promise<Page[]> {
    const pages: Page[] = [];
    for (let [first, after]: [number, string | null] = [MAX_PAGE_SIZE, null]; ;) {
      let page: Page | null | undefined;
      try {
        page = pick(await this.ask(document, { ...variables, first, after }));
      } catch (error) {
        const isTooMuch = error instanceof ScenetraceError && TOO_MUCH.includes(error.code);
        if (!isTooMuch || first === 1) throw error;
        first = Math.ceil(first / 4);
        continue;
      }
      if (page) pages.push(page);
      if (!page?.pageInfo.hasNextPage) return pages;
      after = page.pageInfo.endCursor;
    }
  }

  /** Every item of those pages. */
  async pages<Data, Variables extends Paged, Item>(
    document: TypedDocument<Data, Variables>,
    variables: NoInfer<Variables>,
    pick: (data: Data) => Connection<Item> | null | undefined,
  ): Promise<Item[]> {
    return (await this.eachPage(document, variables, pick)).flatMap(({ nodes }) => nodes);
  }

  /** A later call opens the store again. */
  async close(): Promise<void> {
    const services = await this.#services?.catch(() => undefined);
    await services?.indexer.close();
    await (await this.#store?.catch(() => undefined))?.close();
    await (await this.#server?.catch(() => undefined))?.transport.close();
    this.#store = this.#services = this.#server = undefined;
  }

  async #execute<Data>(
    source: string,
    variables?: Record<string, unknown>,
  ): Promise<FormattedExecutionResult<Data>> {
    const server = await this.server();
    if (server) return server.ask(source, variables);
    const { executeValidated } = await import('../../resolvers/execute.ts');
    return executeValidated(await this.services(), this.caller, source, variables);
  }

  async #start(create: boolean): Promise<Services> {
    const store = await (this.#store ??= this.#open(create));
    const { Indexer } = await import('../../ingest/pipeline/indexer.ts');
    const { packingBar } = await import('../output/packing-bar.ts');
    const { workers, historyLimit, map } = this.#options;
    const indexer = new Indexer(store, { workers, historyLimit });
    return { store, indexer, mappings: map, onPacking: packingBar() };
  }

  async #open(create: boolean): Promise<GraphStore> {
    if (this.#address !== undefined)
      throw new ScenetraceError('BAD_USAGE', 'This needs the store itself. Give --store.');
    const location = storeLocation(this.#options);
    if (!create && !this.hasStore) {
      const advice = 'Run `scenetrace index FOLDER` first, or name a store with --store.';
      const personal = personalStore();
      const other = existsSync(personal) ? ` That of \`scenetrace open\` is ${personal}.` : '';
      throw new ScenetraceError('NO_STORE', `There is no store at ${location}. ${advice}${other}`);
    }
    const store = await openStore(location);
    // Once for each index run is enough for the store that is found by default.
    const mayWarn = (create || this.#options.store) && schemeOf(location) === undefined;
    const warning = mayWarn && storeOnShareWarning(location);
    if (warning) this.out.note(`warning: ${warning}`);
    return store;
  }
}
