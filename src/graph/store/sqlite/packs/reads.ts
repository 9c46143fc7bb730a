// The store's reads for the kinds that lie in packs.
import { isOfScene } from '../../../model/contents/pack/layout.ts';
import type { AnyRow, Kind } from '../../../query/kind.ts';
import {
  predicateOf,
  sortOf,
  type Group,
  type GroupQuery,
  type Query,
  type Through,
} from '../../../query/query.ts';
import { checkedField, toPredicate, type Predicate } from '../../../query/where.ts';
import { sceneField } from './candidates.ts';
import { ordering } from './matching.ts';
import type { Packs } from './packs.ts';

/** Which rows a key stands for: those with one of these values in the field. */
export interface Keying {
  field: string;
  valuesOf(key: string): readonly string[];
}

export function packedFinder<R>(
  packs: Packs,
  kind: Kind<R>,
  keying: Keying | null,
  query: Query<R>,
): (key?: string) => R[] {
  const sort = sortOf(kind, query.order);
  const order = ordering(sort);
  const limit = query.limit ?? Infinity;
  const [{ field = '', descending = false } = {}] = sort;
  const followsScenes = !descending && isOfScene(kind, field);
  const listsOf = lister(packs, kind, keying, predicateOf(kind, query));
  return (key = '') => {
    const found: AnyRow[] = [];
    for (const rows of listsOf(key)) {
      for (const row of rows) found.push(row);
      if (followsScenes && found.length >= limit) break;
    }
    return found
      .sort(order)
      .slice(0, limit)
      .map((row) => ({ ...row }) as R);
  };
}

export function packedCounter(
  packs: Packs,
  kind: Kind<unknown>,
  keying: Keying | null,
  predicate: Predicate,
): (key?: string) => number {
  if (!keying) return () => packs.count(kind, predicate);
  const { field, valuesOf } = keying;
  if (field === sceneField(kind) || !isOfScene(kind, field)) {
    return (key = '') => packs.count(kind, among(field, valuesOf(key), predicate));
  }
  const rowsOf = packs.lookUp(kind, field, predicate);
  return (key = '') => rowsOf(valuesOf(key)).length;
}

/** The distinct values that packed rows with a key lead to. */
export function packedPicks(
  packs: Packs,
  { kind, key: field, pick, where }: Through,
): (key: string) => string[] {
  if (!isOfScene(kind, field))
    return (key) => packs.values(kind, pick, among(field, [key], where)) as string[];
  const rowsOf = packs.lookUp(kind, field, where);
  return (key) => [...new Set(rowsOf([key]).flatMap((row) => (row[pick] as string | null) ?? []))];
}

export function packedGroups<R>(packs: Packs, kind: Kind<R>, query: GroupQuery<R>): Group<R>[] {
  const by = query.by.map((field) => checkedField(kind, field));
  const order = ordering(by.map((field) => ({ field, descending: false })));
  const { offset = 0, limit = Infinity } = query;
  return unorderedGroups(packs, kind as Kind, query as GroupQuery<AnyRow>)
    .sort((a, b) => b.count - a.count || order(a.key as AnyRow, b.key as AnyRow))
    .slice(offset, offset + limit) as Group<R>[];
}

function unorderedGroups(
  packs: Packs,
  kind: Kind,
  { by, where, distinct, sum }: GroupQuery<AnyRow>,
): Group<AnyRow>[] {
  const predicate = toPredicate(kind, where);
  const [field = ''] = by;
  // A scene has one edge at most to each node.
  const isCountOfScenes = kind.shape === 'edge' && by.length === 1 && !distinct && !sum;
  const counts = isCountOfScenes && packs.sceneCounts(kind, field, predicate);
  if (counts)
    return [...counts].map(([value, count]) => ({ key: { [field]: value }, count, sum: 0 }));

  const groups = new Map<string, Group<AnyRow> & { seen: Set<unknown> }>();
  const groupOf = (row: AnyRow) => {
    const key = Object.fromEntries(by.map((name) => [name, row[name]]));
    const name = JSON.stringify(key);
    const group = groups.get(name) ?? { key, count: 0, sum: 0, seen: new Set() };
    groups.set(name, group);
    return group;
  };
  if (by.length === 0) groupOf({});
  for (const rows of packs.byScene(kind, predicate)) {
    for (const row of rows) {
      const group = groupOf(row);
      if (!distinct) group.count++;
      else if (row[distinct] !== null) group.count = group.seen.add(row[distinct]).size;
      if (sum) group.sum += Number(row[sum]);
    }
  }
  return [...groups.values()].map(({ seen, ...group }) => group);
}

function lister(
  packs: Packs,
  kind: Kind<unknown>,
  keying: Keying | null,
  predicate: Predicate,
): (key: string) => Iterable<AnyRow[]> {
  if (!keying) return () => packs.byScene(kind, predicate);
  const { field, valuesOf } = keying;
  if (!isOfScene(kind, field))
    return (key) => packs.byScene(kind, among(field, valuesOf(key), predicate));
  const rowsOf = packs.lookUp(kind, field, predicate);
  return (key) => [rowsOf(valuesOf(key))];
}

function among(field: string, values: readonly string[], predicate: Predicate): Predicate {
  return { op: 'and', parts: [{ op: 'in', field, values }, predicate] };
}
