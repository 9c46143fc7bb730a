import { onTestFinished } from 'vitest';
import type { GraphStore } from '../../src/graph/store/store.ts';
import { Indexer, type IndexOptions } from '../../src/ingest/pipeline/indexer.ts';
import { parseMapping } from '../../src/paths/mappings.ts';
import { executeLocally } from '../../src/resolvers/execute.ts';
import type { StoreEngine } from './stores.ts';
import { tempFolder, type Files } from './temp.ts';

/** A folder, a store and the API over it. */
export interface Library {
  folder: string;
  store: GraphStore;
  indexer: Indexer;
  index(options?: IndexOptions): ReturnType<Indexer['index']>;
  /** The whole response. The caller is `tester`, who may write. */
  execute(source: string, variables?: Record<string, unknown>): Promise<any>;
  /** The data; throws on any error. */
  query(source: string, variables?: Record<string, unknown>): Promise<any>;
  /** `depth name` of each user of a path. */
  impact(path: string, activeOnly?: boolean): Promise<string[]>;
  close(): Promise<void>;
}

/** Not yet indexed. For `beforeAll`: the caller closes it. */
export function libraryOn(store: GraphStore, folder: string): Library {
  const indexer = new Indexer(store, { workers: 0 });
  const execute: Library['execute'] = (source, variables) =>
    executeLocally({ store, indexer }, { name: 'tester', writeRefusal: null }, source, variables);
  const query: Library['query'] = async (source, variables) => {
    const { data, errors } = await execute(source, variables);
    if (errors) throw new Error(JSON.stringify(errors));
    return JSON.parse(JSON.stringify(data));
  };
  return {
    folder,
    store,
    indexer,
    execute,
    query,
    index: (options) => indexer.index(folder, options),
    async impact(path, activeOnly = false) {
      const { impact } = await query(
        `query ($path: String!, $activeOnly: Boolean) {
          impact(path: $path, activeOnly: $activeOnly) { nodes { depth file { name } } }
        }`,
        { path, activeOnly },
      );
      return impact.nodes.map(({ depth, file }: any) => `${depth} ${file.name}`);
    },
    async close() {
      await indexer.close();
      await store.close();
    },
  };
}

/** These files in a new folder that `P:\` is mapped to, indexed; closed after the current test. */
export async function indexedLibrary(engine: StoreEngine, files: Files): Promise<Library> {
  const library = libraryOn(await engine.create(), tempFolder(files));
  onTestFinished(() => library.close());
  await library.index({ settings: { mappings: [parseMapping(`P:\\=${library.folder}`)] } });
  return library;
}

/**
 * The same store, with the name of each call put in `calls`. Calls that overlap are answered
 * together, in the order that they were made. Otherwise a count would depend on timing: two
 * branches of a query share their next batch only if their answers happen to come in one tick.
 */
export function recording(store: GraphStore, calls: string[]): GraphStore {
  const waiting: (() => void)[] = [];
  let running = 0;
  const release = () => running === 0 && waiting.splice(0).forEach((answer) => answer());
  const inStep = (result: Promise<unknown>) => {
    running++;
    const done = () => (running--, setImmediate(release));
    result.then(done, done);
    return new Promise<void>((resolve) => waiting.push(resolve)).then(() => result);
  };
  return new Proxy(store, {
    get(target: any, name: string) {
      if (typeof target[name] !== 'function') return target[name];
      return (...args: unknown[]) => (calls.push(name), inStep(target[name](...args)));
    },
  });
}
