import type { Change } from '../../query/change.ts';
import type { Kind } from '../../query/kind.ts';
import type { By, Group, GroupQuery, Query } from '../../query/query.ts';
import type { GraphStore, ReachQuery } from '../store.ts';
import type { Where } from '../../query/where.ts';
import type { Connection } from './connection.ts';
import { writeInParts } from './parts.ts';
import { reach } from './reach.ts';
import { ifAllowed } from './read-only.ts';
import { Reader } from './reader.ts';
import { countStatement, findStatement, groupStatement } from './reads.ts';
import type { Cypher } from './statement.ts';
import { rowReader } from './values.ts';
import { Writer } from './writer.ts';
import { stepsOf } from './writes.ts';

const ONLY_ANSWERS = 'Questions are answered; a change or a plan needs a user that may write.';

export class Neo4jStore implements GraphStore {
  readonly engine = 'neo4j';
  readonly location: string;
  readonly #connection: Connection;
  readonly #kinds: readonly Kind<unknown>[];
  readonly #reader: Reader;
  readonly #writer: Writer;

  constructor(connection: Connection, format: number, kinds: readonly Kind<unknown>[]) {
    this.location = connection.address.location;
    this.#connection = connection;
    this.#kinds = kinds;
    this.#reader = new Reader(connection);
    this.#writer = new Writer(connection, format);
  }

  async find<R>(kind: Kind<R>, query: Query<R> = {}) {
    const rows = await this.#reader.read<unknown[][]>(findStatement(kind, query));
    return rows.map(rowReader(kind));
  }

  async count<R>(kind: Kind<R>, where?: Where<R>) {
    return this.#reader.read<number>(countStatement(kind, where));
  }

  async findEach<R>(kind: Kind<R>, by: By<R>, keys: readonly string[], query: Query<R> = {}) {
    const lists = await this.#readEach<unknown[][]>(keys, findStatement(kind, query, { by, keys }));
    const toRow = rowReader(kind);
    return lists.map((rows) => rows.map(toRow));
  }

  async countEach<R>(kind: Kind<R>, by: By<R>, keys: readonly string[], where?: Where<R>) {
    return this.#readEach<number>(keys, countStatement(kind, where, { by, keys }));
  }

  async group<R>(kind: Kind<R>, query: GroupQuery<R>): Promise<Group<R>[]> {
    const groups = await this.#reader.read<[number, number, ...unknown[]][]>(
      groupStatement(kind, query),
    );
    return groups.map(([count, sum, ...values]) => ({
      key: Object.fromEntries(query.by.map((field, index) => [field, values[index]])) as Partial<R>,
      count,
      sum,
    }));
  }

  reach(starts: readonly (readonly string[])[], query: ReachQuery) {
    return this.#reader.readTogether((read) => reach(read, starts, query));
  }

  async write(changes: readonly Change[]) {
    const steps = stepsOf(changes, this.#kinds);
    if (steps.length === 0) return;
    await ifAllowed(this.#connection.address, ONLY_ANSWERS, () => this.#writer.write(steps));
  }

  writeInParts(changes: readonly Change[]) {
    return writeInParts(this.#writer, this.#kinds, changes);
  }

  close() {
    return this.#connection.close();
  }

  async #readEach<T>(keys: readonly string[], statement: Cypher): Promise<T[]> {
    if (keys.length === 0) return [];
    const results = new Map(await this.#reader.read<[number, T][]>(statement));
    return keys.map((_, index) => results.get(index) as T);
  }
}
