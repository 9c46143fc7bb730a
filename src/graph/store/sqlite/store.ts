import type { Change } from '../../query/change.ts';
import type { Kind } from '../../query/kind.ts';
import type { By, GroupQuery, Query } from '../../query/query.ts';
import type { GraphStore, ReachQuery } from '../store.ts';
import type { Where } from '../../query/where.ts';
import type { Connection } from './connection.ts';
import { reachFrom } from './reach.ts';
import { counter, finder, groups } from './reads.ts';
import { applyChange } from './writes.ts';

export class SqliteStore implements GraphStore {
  readonly engine = 'sqlite';
  readonly location: string;
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.location = connection.path;
  }

  find<R>(kind: Kind<R>, query: Query<R> = {}) {
    return this.#connection.read(() => finder(this.#connection, kind, null, query)());
  }

  count<R>(kind: Kind<R>, where?: Where<R>) {
    return this.#connection.read(() => counter(this.#connection, kind, null, where)());
  }

  findEach<R>(kind: Kind<R>, by: By<R>, keys: readonly string[], query: Query<R> = {}) {
    return this.#connection.read(() => keys.map(finder(this.#connection, kind, by, query)));
  }

  countEach<R>(kind: Kind<R>, by: By<R>, keys: readonly string[], where?: Where<R>) {
    return this.#connection.read(() => keys.map(counter(this.#connection, kind, by, where)));
  }

  group<R>(kind: Kind<R>, query: GroupQuery<R>) {
    return this.#connection.read(() => groups(this.#connection, kind, query));
  }

  reach(starts: readonly (readonly string[])[], query: ReachQuery) {
    return this.#connection.read(() =>
      starts.map((ids) => reachFrom(this.#connection, ids, query)),
    );
  }

  write(changes: readonly Change[]) {
    return this.#connection.write(() => {
      for (const change of changes) applyChange(this.#connection, change);
    });
  }

  /** A transaction that outgrows the cache goes on in the log file. */
  writeInParts(changes: readonly Change[]) {
    return this.write(changes);
  }

  async close() {
    this.#connection.database.close();
  }
}
