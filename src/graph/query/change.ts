import type { AnyRow, Kind } from './kind.ts';
import { checkedField, toPredicate, type Predicate, type Where } from './where.ts';

/**
 * One step of a write. Links must hold after each step: add a node before what points at it (or in
 * the same step), and remove what points at it first.
 */
export type Change =
  | { op: 'add'; kind: Kind<unknown>; rows: readonly AnyRow[] }
  | { op: 'put'; kind: Kind<unknown>; rows: readonly AnyRow[]; unless: Predicate | null }
  | { op: 'update'; kind: Kind<unknown>; where: Predicate; set: AnyRow }
  | { op: 'remove'; kind: Kind<unknown>; where: Predicate }
  | { op: 'expect'; kind: Kind<unknown>; where: Predicate; count: number };

/** Rows whose keys are not in the store. */
export function add<R>(kind: Kind<R>, rows: readonly NoInfer<R>[]): Change {
  return { op: 'add', kind, rows: rows as readonly unknown[] as AnyRow[] };
}

/** Adds nodes, or replaces all their fields; a stored node that meets `unless` stays as it is. */
export function put<R extends { id: string }>(
  kind: Kind<R>,
  rows: readonly NoInfer<R>[],
  unless?: Where<NoInfer<R>>,
): Change {
  const distinct = [...new Map(rows.map((row) => [row.id, row])).values()];
  return { op: 'put', kind, rows: distinct, unless: unless ? toPredicate(kind, unless) : null };
}

/** Adds the nodes that are not there yet. */
export function ensure<R extends { id: string }>(
  kind: Kind<R>,
  rows: readonly NoInfer<R>[],
): Change {
  return put(kind, rows, {});
}

/** Sets fields that are neither key nor link. */
export function update<R>(
  kind: Kind<R>,
  where: Where<NoInfer<R>>,
  set: Partial<NoInfer<R>>,
): Change {
  for (const name of Object.keys(set)) {
    const { to, folds, shortcut, copy } = kind.fields[checkedField(kind, name)] ?? {};
    const isFolded = Object.values(kind.fields).some((field) => field.folds === name);
    if (kind.key.includes(name) || to || shortcut || copy || folds || isFolded) {
      throw new Error(
        `${kind.name}.${name} is a key or a link, or goes with another field: put the row instead`,
      );
    }
  }
  return { op: 'update', kind, where: toPredicate(kind, where), set: set as AnyRow };
}

export function remove<R>(kind: Kind<R>, where: Where<NoInfer<R>>): Change {
  return { op: 'remove', kind, where: toPredicate(kind, where) };
}

/** Fails the whole write with a `ConflictError` unless exactly `count` rows match. */
export function expectCount<R>(kind: Kind<R>, where: Where<NoInfer<R>>, count: number): Change {
  return { op: 'expect', kind, where: toPredicate(kind, where), count };
}
