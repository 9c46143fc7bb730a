import type { FieldName, Kind } from './kind.ts';
import { checkedField, toPredicate, type Predicate, type Scalar, type Where } from './where.ts';

export interface Query<R> {
  where?: Where<R>;
  /** Fields that are not null in any matching row; `-name` descends. The kind's key breaks ties. */
  order?: readonly Order<R>[];
  /** The `positionOf` the row to go on after. */
  after?: readonly Scalar[];
  limit?: number;
}

export type Order<R> = FieldName<R> | `-${FieldName<R>}`;

/** How a key picks its rows: by one of their own fields, or through rows of another kind. */
export type By<R> = FieldName<R> | Through;

/** The nodes whose id is the `pick` of a row of `kind` with the key in `key`; each node once. */
export interface Through {
  kind: Kind<unknown>;
  key: string;
  pick: string;
  where: Predicate;
}

export function through<R>(
  kind: Kind<R>,
  key: FieldName<R>,
  pick: FieldName<R>,
  where?: Where<NoInfer<R>>,
): Through {
  return { kind, key, pick, where: toPredicate(kind, where) };
}

export interface GroupQuery<R> {
  /** Fields to group by. With none there is exactly one group, also of no rows. */
  by: readonly FieldName<R>[];
  where?: Where<R>;
  /** Count the distinct values of this field rather than the rows. */
  distinct?: FieldName<R>;
  sum?: FieldName<R>;
  offset?: number;
  limit?: number;
}

export interface Group<R> {
  key: Partial<R>;
  count: number;
  /** 0 when not asked for. */
  sum: number;
}

export interface Sort {
  field: string;
  descending: boolean;
}

/** The total order of a query. Text sorts by code point. */
export function sortOf<R>(kind: Kind<R>, order: readonly Order<R>[] = []): Sort[] {
  const sort = order.map((entry) => {
    const descending = entry.startsWith('-');
    return { field: checkedField(kind, descending ? entry.slice(1) : entry), descending };
  });
  const ties = kind.key.filter((field) => !sort.some((entry) => entry.field === field));
  return [...sort, ...ties.map((field) => ({ field, descending: false }))];
}

export function positionOf<R>(kind: Kind<R>, order: Query<R>['order'], row: R): Scalar[] {
  return sortOf(kind, order).map(({ field }) => row[field as keyof R] as Scalar);
}

/** The query's filter with its `after` folded in, so that a store needs no paging logic. */
export function predicateOf<R>(kind: Kind<R>, query: Query<R>): Predicate {
  const filter = toPredicate(kind, query.where);
  if (!query.after) return filter;
  return { op: 'and', parts: [filter, later(sortOf(kind, query.order), query.after)] };
}

// Written as `a >= x and (a > x or ...)`, so that an index on `a` can seek.
function later([sort, ...sorts]: Sort[], [value, ...values]: readonly Scalar[]): Predicate {
  if (!sort || value === undefined) throw new Error('The position does not fit the order');
  const { field, descending } = sort;
  const past: Predicate = { op: descending ? 'lt' : 'gt', field, value };
  if (sorts.length === 0) return past;
  const from: Predicate = { op: descending ? 'lte' : 'gte', field, value };
  return { op: 'and', parts: [from, { op: 'or', parts: [past, later(sorts, values)] }] };
}
