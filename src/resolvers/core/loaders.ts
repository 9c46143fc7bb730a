import DataLoader from 'dataloader';
import { ConflictError } from '../../errors.ts';
import type { Kind } from '../../graph/query/kind.ts';
import { PathLookup } from '../../analysis/files/path-lookup.ts';
import type { FileRow } from '../../graph/model/files.ts';
import type { By, Query } from '../../graph/query/query.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import type { Where } from '../../graph/query/where.ts';
import type { Spellings } from '../../paths/spellings.ts';
import type { Mapping } from '../../paths/types.ts';

/** One request's way to the store. The same question about many keys becomes a single call. */
export class Loaders {
  readonly #store: GraphStore;
  readonly #mappings: readonly Mapping[] | undefined;
  readonly #loaders = new Map<string, DataLoader<unknown, unknown>>();
  #paths: PathLookup;

  constructor(store: GraphStore, mappings?: readonly Mapping[]) {
    this.#store = store;
    this.#mappings = mappings;
    this.#paths = new PathLookup(store, mappings);
  }

  async byId<R extends { id: string }>(kind: Kind<R>, id: string | null): Promise<R | null> {
    if (id === null) return null;
    const rows = await this.batched(kind.name, id, (ids) => this.#store.findEach(kind, 'id', ids));
    return rows[0] ?? null;
  }

  /** For a link, whose row can only be absent if an index run removed it during this request. */
  async linked<R extends { id: string }>(kind: Kind<R>, id: string): Promise<R> {
    const row = await this.byId(kind, id);
    if (row) return row;
    throw new ConflictError('The index changed while this was being answered. Ask again.');
  }

  rows<R>(kind: Kind<R>, by: By<NoInfer<R>>, key: string, query?: Query<NoInfer<R>>): Promise<R[]> {
    return this.batched(['rows', kind, by, query], key, (keys) =>
      this.#store.findEach(kind, by, keys, query),
    );
  }

  count<R>(
    kind: Kind<R>,
    by: By<NoInfer<R>>,
    key: string,
    where?: Where<NoInfer<R>>,
  ): Promise<number> {
    return this.batched(['count', kind, by, where], key, (keys) =>
      this.#store.countEach(kind, by, keys, where),
    );
  }

  /** All the files that a path argument may mean, best first. */
  files(path: string): Promise<FileRow[]> {
    return this.batched('files by path', path, (paths) => this.#paths.files(paths));
  }

  spellings(path: string): Promise<Spellings> {
    return this.#paths.spellings(path);
  }

  /** Calls with an equal `question` share one `answer` for all their keys. */
  batched<K, V>(
    question: unknown,
    key: K,
    answer: (keys: readonly K[]) => Promise<V[]>,
  ): Promise<V> {
    const signature =
      typeof question === 'string' ? question : JSON.stringify(question, kindsByName);
    let loader = this.#loaders.get(signature) as DataLoader<K, V> | undefined;
    if (!loader) {
      loader = new DataLoader(answer);
      this.#loaders.set(signature, loader as DataLoader<unknown, unknown>);
    }
    return loader.load(key);
  }

  /** Works something out once for the whole request. */
  once<V>(question: unknown, answer: () => Promise<V>): Promise<V> {
    return this.batched(question, 0, async () => [await answer()]);
  }

  clear(): void {
    this.#loaders.clear();
    this.#paths = new PathLookup(this.#store, this.#mappings);
  }
}

function kindsByName(_key: string, value: unknown): unknown {
  const isKind =
    typeof value === 'object' && value !== null && 'shape' in value && 'indexes' in value;
  return isKind ? (value as Kind).name : value;
}
