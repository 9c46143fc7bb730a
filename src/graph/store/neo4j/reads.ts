import type { Kind } from '../../query/kind.ts';
import { predicateOf, sortOf, type By, type GroupQuery, type Query } from '../../query/query.ts';
import { checkedField, toPredicate, type Predicate, type Where } from '../../query/where.ts';
import { valueOf, valuesOf } from './patterns.ts';
import { indexOrder } from './predicates.ts';
import { distinct, select, type Selection } from './selection.ts';
import { Statement, type Cypher } from './statement.ts';

// Each statement here returns one row with one column, `result`.

/** With keys, the result is a list of pairs: a key's position, and the result for it. */
export interface Keyed<R> {
  by: By<R>;
  keys: readonly string[];
}

export function findStatement<R>(kind: Kind<R>, query: Query<R>, keyed?: Keyed<R>): Cypher {
  const statement = new Statement();
  const predicate = predicateOf(kind, query);
  const sort = indexOrder(kind, predicate, sortOf(kind, query.order));
  const fields = sort.map(({ field }) => field);
  const { clauses, row } = source(statement, kind, predicate, keyed?.by, fields);
  const order = sort.map(
    ({ field, descending }) => valueOf(row, field) + (descending ? ' DESC' : ''),
  );
  const variables = new Set([row.name, ...Object.values(row.nodes)]);
  const text = `${clauses}
    WITH ${[...variables].join(', ')} ORDER BY ${order.join(', ')} ${statement.paging('LIMIT', query.limit)}
    RETURN collect(${valuesOf(row)}) AS result`;
  return forEachKey(statement, text, keyed?.keys);
}

export function countStatement<R>(kind: Kind<R>, where?: Where<R>, keyed?: Keyed<R>): Cypher {
  const statement = new Statement();
  const { clauses } = source(statement, kind, toPredicate(kind, where), keyed?.by);
  return forEachKey(statement, `${clauses} RETURN count(*) AS result`, keyed?.keys);
}

/** The result has a list for each group: its count, its sum, then its key. */
export function groupStatement<R>(kind: Kind<R>, query: GroupQuery<R>): Cypher {
  const statement = new Statement();
  const { clauses, row } = select(statement, kind, toPredicate(kind, query.where));
  const keys = query.by.map((_, index) => `key${index}`);
  const columns = [
    `count(${query.distinct ? `DISTINCT ${valueOf(row, query.distinct)}` : '*'}) AS size`,
    `sum(${query.sum ? valueOf(row, query.sum) : 0}) AS total`,
    ...query.by.map((field, index) => `${valueOf(row, field)} AS ${keys[index]}`),
  ];
  return statement.with(`${clauses}
    WITH ${columns.join(', ')} ORDER BY ${['size DESC', ...keys].join(', ')}
    ${statement.paging('SKIP', query.offset)} ${statement.paging('LIMIT', query.limit)}
    RETURN collect([${['size', 'total', ...keys].join(', ')}]) AS result`);
}

function source<R>(
  statement: Statement,
  kind: Kind<R>,
  predicate: Predicate,
  by: By<R> | undefined,
  order?: string[],
): Selection {
  if (by === undefined) return select(statement, kind, predicate, { order });
  if (typeof by === 'string') {
    return select(statement, kind, predicate, {
      key: { field: checkedField(kind, by), value: 'key' },
    });
  }
  const between = select(statement, by.kind, by.where, { key: { field: by.key, value: 'key' } });
  const picked = distinct(statement, between, by.pick, 'id');
  const { clauses, row } = select(statement, kind, predicate, { key: picked.key });
  return { clauses: `${picked.clauses}\n${clauses}`, row };
}

function forEachKey(statement: Statement, text: string, keys?: readonly string[]): Cypher {
  if (!keys) return statement.with(text);
  const list = statement.bindList(keys);
  return statement.with(`UNWIND range(0, size(${list}) - 1) AS index
    WITH index, ${list}[index] AS key
    CALL (key) { ${text} }
    RETURN collect([index, result]) AS result`);
}
