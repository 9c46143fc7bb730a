import { isPacked } from '../../model/contents/pack/layout.ts';
import { File } from '../../model/files.ts';
import type { Kind } from '../../query/kind.ts';
import {
  predicateOf,
  sortOf,
  type By,
  type Group,
  type GroupQuery,
  type Query,
  type Through,
} from '../../query/query.ts';
import {
  checkedField,
  conjuncts,
  toPredicate,
  type Predicate,
  type Where,
} from '../../query/where.ts';
import type { Conditions } from './conditions.ts';
import type { Connection } from './connection.ts';
import { Packs } from './packs/packs.ts';
import {
  packedCounter,
  packedFinder,
  packedGroups,
  packedPicks,
  type Keying,
} from './packs/reads.ts';
import { columnsOf, fromSql, quoted, rowReader, toSql, type SqlValue } from './tables.ts';

/** Compiles the query once. The function returned runs it, for a key if `by` was given. */
export function finder<R>(
  connection: Connection,
  kind: Kind<R>,
  by: By<R> | null,
  query: Query<R>,
): (key?: string) => R[] {
  const packs = Packs.of(connection);
  if (isPacked(kind)) return packedFinder(packs, kind, keyingOf(connection, kind, by), query);
  const conditions = packs.conditions();
  const bound = keyParameter(packs, by);
  const order = sortOf(kind, query.order).map(
    ({ field, descending }) => `t.${quoted(field)}${descending ? ' DESC' : ''}`,
  );
  // The cast hides the limit from the planner, which would otherwise plan again at each run.
  const sql = `SELECT ${columnsOf(kind, 't')} ${source(kind, by, predicateOf(kind, query), conditions)}
    ORDER BY ${order.join(', ')} LIMIT CAST(${conditions.bind(query.limit ?? -1)} AS INTEGER)`;
  const toRow = rowReader(kind);
  return (key = '') =>
    connection.rows(sql, { ...conditions.parameters, key: bound(key) }).map(toRow);
}

export function counter<R>(
  connection: Connection,
  kind: Kind<R>,
  by: By<R> | null,
  where?: Where<R>,
): (key?: string) => number {
  const packs = Packs.of(connection);
  const predicate = toPredicate(kind, where);
  if (isPacked(kind)) return packedCounter(packs, kind, keyingOf(connection, kind, by), predicate);
  if (kind === File && by && typeof by === 'object' && conjuncts(predicate).length === 0) {
    const counts = packs.sceneCounts(by.kind, by.key, by.where);
    if (counts) return (key = '') => counts.get(key) ?? 0;
  }
  const conditions = packs.conditions();
  const bound = keyParameter(packs, by);
  const sql = `SELECT count(*) ${source(kind, by, withoutWeakSeek(kind, predicate), conditions)}`;
  return (key = '') => connection.number(sql, { ...conditions.parameters, key: bound(key) });
}

export function groups<R>(connection: Connection, kind: Kind<R>, query: GroupQuery<R>): Group<R>[] {
  if (isPacked(kind)) return packedGroups(Packs.of(connection), kind, query);
  const conditions = Packs.of(connection).conditions();
  const column = (field: string) => `t.${quoted(checkedField(kind, field))}`;
  const keys = query.by.map(column);
  const count = query.distinct ? `count(DISTINCT ${column(query.distinct)})` : 'count(*)';
  const sum = query.sum ? `total(${column(query.sum)})` : '0';
  const predicate = toPredicate(kind, query.where);
  // The plus keeps SQLite from reading a whole index for its order where the filter can seek.
  const grouping = canSeek(kind, predicate) ? keys.map((key) => `+${key}`) : keys;
  const sql = `SELECT ${[count, sum, ...keys].join(', ')}
    ${source(kind, null, predicate, conditions)}
    ${keys.length > 0 ? `GROUP BY ${grouping.join(', ')}` : ''}
    ORDER BY ${['1 DESC', ...keys.map((key) => `${key} NULLS LAST`)].join(', ')}
    LIMIT ${conditions.bind(query.limit ?? -1)} OFFSET ${conditions.bind(query.offset ?? 0)}`;
  return connection.rows(sql, conditions.parameters).map(([count, sum, ...values]) => ({
    key: Object.fromEntries(
      query.by.map((field, index) => [field, fromSql(kind.fields[field], values[index] ?? null)]),
    ) as Partial<R>,
    count: Number(count),
    sum: Number(sum),
  }));
}

/** SQLite takes `kind = SCENE` for a narrow filter, and would count through all scenes by it. */
function withoutWeakSeek(kind: Kind<unknown>, predicate: Predicate): Predicate {
  const parts = conjuncts(predicate);
  const weak = parts.find((part) => part.op === 'eq' && part.field === kind.subLabels?.field);
  const rest = parts.filter((part) => part !== weak);
  if (!weak || !rest.some((part) => canSeek(kind, part))) return predicate;
  // Tested row by row in a subquery, so that only the rows that pass the rest are fetched.
  const apart: Predicate = { op: 'has', related: { kind, field: 'id', on: 'id', where: weak } };
  return { op: 'and', parts: [...rest, { op: 'not', part: { op: 'not', part: apart } }] };
}

function canSeek(kind: Kind<unknown>, predicate: Predicate): boolean {
  if (predicate.op === 'and') return predicate.parts.some((part) => canSeek(kind, part));
  if (predicate.op === 'or') return predicate.parts.every((part) => canSeek(kind, part));
  return 'field' in predicate && kind.indexes.some(([first]) => first === predicate.field);
}

function source<R>(
  kind: Kind<R>,
  by: By<R> | null,
  predicate: Predicate,
  conditions: Conditions,
): string {
  const table = `${quoted(kind.name)} t`;
  const filter = conditions.sql(predicate, 't', by !== null);
  if (by === null) return `FROM ${table} WHERE ${filter}`;
  if (typeof by === 'string') {
    return `FROM ${table} WHERE t.${quoted(checkedField(kind, by))} = @key AND ${filter}`;
  }
  // CROSS JOIN fixes the order: from the key's few rows, never along an index of the whole table.
  return `FROM (${picked(by, conditions)}) picked CROSS JOIN ${table} ON t.id = picked.id WHERE ${filter}`;
}

function picked({ kind, key, pick, where }: Through, conditions: Conditions): string {
  if (isPacked(kind)) return 'SELECT value AS id FROM json_each(@key)';
  return `SELECT DISTINCT j.${quoted(pick)} AS id FROM ${quoted(kind.name)} j
    WHERE j.${quoted(key)} = @key AND ${conditions.sql(where, 'j', true)}`;
}

/** What `@key` is bound to: the key, or the ids that it leads to through packed rows. */
function keyParameter<R>(packs: Packs, by: By<R> | null): (key: string) => SqlValue {
  if (by === null || typeof by === 'string' || !isPacked(by.kind)) return toSql;
  const picks = packedPicks(packs, by);
  return (key) => JSON.stringify(picks(key));
}

function keyingOf<R>(connection: Connection, kind: Kind<R>, by: By<R> | null): Keying | null {
  if (by === null) return null;
  if (typeof by === 'string') return { field: checkedField(kind, by), valuesOf: (key) => [key] };
  const packs = Packs.of(connection);
  if (isPacked(by.kind)) return { field: 'id', valuesOf: packedPicks(packs, by) };
  const conditions = packs.conditions();
  const sql = picked(by, conditions);
  const valuesOf = (key: string) =>
    connection
      .rows(sql, { ...conditions.parameters, key })
      .flatMap(([id]) => (id as string | null) ?? []);
  return { field: 'id', valuesOf };
}
