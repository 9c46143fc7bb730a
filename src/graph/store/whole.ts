// What each engine offers for copying all of a store. These work on connections of their own.
import { ScenetraceError } from '../../errors.ts';
import type { Change } from '../query/change.ts';
import type { AnyRow, Kind } from '../query/kind.ts';

type Stream<T> = AsyncIterable<T> | Iterable<T>;

/** One state of a store, however long it is read and whoever writes meanwhile. */
export interface Snapshot {
  /** In pages, in any order. Not for the packed kinds. */
  rows(kind: Kind<unknown>): Stream<readonly AnyRow[]>;
  scenes(): Stream<SceneRows>;
}

/** The rows of the packed kinds, by the kind's name. */
export interface SceneRows {
  sceneId: string;
  rows: Record<string, readonly AnyRow[]>;
}

export interface WholeStores {
  /** What `work` has read is of one state only if this resolves. */
  withSnapshot<T>(location: string, work: (snapshot: Snapshot) => Promise<T>): Promise<T>;
  /** Throws for rows that the engine cannot hold. */
  checkRows?(kind: Kind<unknown>, rows: readonly AnyRow[]): void;
  /** Makes these additions all that the store holds. Cut short, it never passes for whole. */
  fill(location: string, additions: AsyncIterable<Change>, replace: boolean): Promise<void>;
}

/** Few where one row may run to megabytes. */
export function rowsPerPage({ large, fields }: Kind<unknown>): number {
  return large || Object.values(fields).some(({ type }) => type === 'bytes') ? 32 : 1000;
}

export function notEmptyError(store: string): ScenetraceError {
  return new ScenetraceError(
    'STORE_NOT_EMPTY',
    `${store} is not empty, and was left as it is. With --replace, all that it holds is lost, ` +
      'its journal too.',
  );
}
