import { ScenetraceError } from '../../errors.ts';
import type { FieldName, Kind } from '../query/kind.ts';
import type { Query } from '../query/query.ts';
import type { Where } from '../query/where.ts';
import { scan } from './scan.ts';
import type { GraphStore } from './store.ts';

/** The store has too little memory for this read or write. Nothing of a write was kept. */
export class StoreMemoryError extends ScenetraceError {
  constructor(message: string, options?: ErrorOptions) {
    super('STORE_OUT_OF_MEMORY', message, options);
  }
}

/** After this many slices in a row have fitted, the next is twice as large. */
const GROWS_AFTER = 8;

interface Slicing<T> {
  /** The most items in one slice. All of them by default. */
  most?: number;
  /** For an item that does not fit even alone. By default the error is thrown. */
  tooLarge?: (item: T, error: StoreMemoryError) => Promise<unknown>;
}

/** Gives `work` all the items in order, as many at a time as the store has memory for. */
export async function inSlices<T>(
  items: readonly T[],
  work: (slice: readonly T[]) => Promise<unknown>,
  { most = items.length, tooLarge }: Slicing<T> = {},
): Promise<void> {
  let [size, fitted] = [most, 0];
  for (let at = 0; at < items.length;) {
    const slice = items.slice(at, at + size);
    try {
      await work(slice);
      at += slice.length;
      if (++fitted % GROWS_AFTER === 0) size = Math.min(most, size * 2);
    } catch (error) {
      if (!(error instanceof StoreMemoryError)) throw error;
      [size, fitted] = [Math.ceil(slice.length / 2), 0];
      if (slice.length > 1) continue;
      if (!tooLarge) throw error;
      await tooLarge(items[at++] as T, error);
    }
  }
}

/** `findEach` for keys that may have very many rows. It may take several reads. */
export async function findEachInSlices<R>(
  store: GraphStore,
  kind: Kind<R>,
  by: FieldName<NoInfer<R>>,
  keys: readonly string[],
  query: Pick<Query<NoInfer<R>>, 'order'> = {},
): Promise<R[][]> {
  const lists: R[][] = [];
  const read = async (slice: readonly string[]) => {
    for (const rows of await store.findEach(kind, by, slice, query)) lists.push(rows);
  };
  const tooLarge = async (key: string) => {
    const pages: R[][] = [];
    const where = { [by]: key } as Where<R>;
    for await (const rows of scan(store, kind, { ...query, where })) pages.push(rows);
    lists.push(pages.flat());
  };
  await inSlices(keys, read, { tooLarge });
  return lists;
}
