import { existsSync } from 'node:fs';
import { ScenetraceError } from '../../errors.ts';
import { openStore, schemeOf } from '../../graph/store/open.ts';
import { Indexer } from '../../ingest/pipeline/indexer.ts';
import type { Caller, Services } from '../../resolvers/core/context.ts';
import { localUserName } from '../../server/access/local-user.ts';
import { Output } from '../output/output.ts';
import { storeLocation, type GlobalOptions, type IndexingOptions } from '../settings/common.ts';

export interface SessionOptions extends GlobalOptions, IndexingOptions {
  csv?: boolean;
  user?: string;
}

export interface Connection<T> {
  nodes: T[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

/** For the operations that `pages` runs: the arguments and the selection that it needs. */
export const PAGE_ARGS = 'first: 1000, after: $after';
export const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';

/** What one command works with. Commands reach the graph through the GraphQL schema alone. */
export class Session {
  readonly out: Output;
  /** Whoever can run the command can write the files anyway. */
  readonly caller: Caller;
  readonly #options: SessionOptions;
  #services: Promise<Services> | undefined;

  constructor(options: SessionOptions) {
    this.#options = options;
    const name = options.user ?? localUserName();
    this.caller = { name, nameIsOpen: true, local: true, writeRefusal: null };
    this.out = new Output(options.json ? 'json' : options.csv ? 'csv' : 'text');
  }

  /** The first call opens the store. Only a command that indexes may `create` it. */
  services({ create = false } = {}): Promise<Services> {
    return (this.#services ??= this.#open(create));
  }

  /** Goes on with these services, in place of the store that the settings name. */
  async switchTo(services: Services): Promise<void> {
    await this.close();
    this.#services = Promise.resolve(services);
  }

  /** Whether there is a store to ask. A server is taken to be one. */
  get hasStore(): boolean {
    const location = storeLocation(this.#options);
    return schemeOf(location) !== undefined || existsSync(location);
  }

  /** The data of an operation; throws its first error. */
  async ask<Data>(source: string, variables?: Record<string, unknown>): Promise<Data> {
    // Building the schema takes a moment that `--help` should not pay for.
    const { executeLocally } = await import('../../resolvers/execute.ts');
    const { data, errors } = await executeLocally<Data>(
      await this.services(),
      this.caller,
      source,
      variables,
    );
    const error = errors?.[0];
    if (error) throw new ScenetraceError(String(error.extensions?.code), error.message);
    return data as Data;
  }

  /** Every item of the connection that `pick` finds, in an operation with an `$after` variable. */
  async pages<Data, Item>(
    source: string,
    variables: Record<string, unknown>,
    pick: (data: Data) => Connection<Item> | null | undefined,
  ): Promise<Item[]> {
    const items: Item[] = [];
    for (let after: string | null = null; ;) {
      const page: Connection<Item> | null | undefined = pick(
        await this.ask<Data>(source, { ...variables, after }),
      );
      items.push(...(page?.nodes ?? []));
      if (!page?.pageInfo.hasNextPage) return items;
      after = page.pageInfo.endCursor;
    }
  }

  async close(): Promise<void> {
    const services = await this.#services?.catch(() => undefined);
    await services?.indexer.close();
    await services?.store.close();
  }

  async #open(create: boolean): Promise<Services> {
    const location = storeLocation(this.#options);
    if (!create && !this.hasStore) {
      const advice = 'Run `scenetrace index FOLDER` first, or name a store with --store.';
      throw new ScenetraceError('NO_STORE', `There is no store at ${location}. ${advice}`);
    }
    const store = await openStore(location);
    const { workers, historyLimit, map } = this.#options;
    return { store, indexer: new Indexer(store, { workers, historyLimit }), mappings: map };
  }
}
