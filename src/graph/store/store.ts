import type { Change } from '../query/change.ts';
import type { Kind } from '../query/kind.ts';
import type { FileRow } from '../model/files.ts';
import type { By, Group, GroupQuery, Query } from '../query/query.ts';
import type { Traversal } from '../traversal/rules.ts';
import type { Where } from '../query/where.ts';

/** Each call is one round trip and sees whole writes only. Many keys go in, rows come out. */
export interface GraphStore {
  /** Where it is, fit to print: no credentials. */
  readonly location: string;
  readonly engine: 'sqlite' | 'neo4j';

  find<R>(kind: Kind<R>, query?: Query<NoInfer<R>>): Promise<R[]>;
  count<R>(kind: Kind<R>, where?: Where<NoInfer<R>>): Promise<number>;

  /** `find` for each key, in the order of the keys; `limit` applies to each. */
  findEach<R>(
    kind: Kind<R>,
    by: By<NoInfer<R>>,
    keys: readonly string[],
    query?: Query<NoInfer<R>>,
  ): Promise<R[][]>;
  countEach<R>(
    kind: Kind<R>,
    by: By<NoInfer<R>>,
    keys: readonly string[],
    where?: Where<NoInfer<R>>,
  ): Promise<number[]>;

  /** Largest count first, then by key with null last. */
  group<R>(kind: Kind<R>, query: GroupQuery<NoInfer<R>>): Promise<Group<R>[]>;

  /** One breadth-first search for each set of file ids, with the results of `searchFrom`. */
  reach(starts: readonly (readonly string[])[], query: ReachQuery): Promise<ReachPage[]>;

  /** All of the changes, in order, or none. Writes of all processes take effect one at a time. */
  write(changes: readonly Change[]): Promise<void>;

  /**
   * The same, but as several writes where one would end in a `StoreMemoryError`. Readers may then
   * see, and a kill may leave, any beginning of the changes. An `expect` must hold for each part.
   */
  writeInParts(changes: readonly Change[]): Promise<void>;

  close(): Promise<void>;
}

export interface ReachQuery extends Traversal {
  /** Which of the reached files to report; the search passes through the others too. */
  where?: Where<FileRow>;
  after?: { depth: number; path: string };
  limit: number;
  /** Whether to add up the files' sizes. */
  withBytes?: boolean;
}

export interface ReachPage {
  /** By depth, then by path. */
  items: { file: FileRow; depth: number }[];
  /** Of all pages. */
  total: number;
  /** Of all pages; 0 unless asked for. */
  bytes: number;
}
