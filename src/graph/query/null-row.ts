import type { AnyRow, Kind } from './kind.ts';

const rows = new WeakMap<Kind<unknown>, AnyRow>();

/**
 * Null in every field, to be copied and filled in. An object that gains its fields one by one under
 * computed names becomes a hash table in V8, which is larger and slower in all that follows.
 */
export function nullRow(kind: Kind<unknown>): Readonly<AnyRow> {
  let row = rows.get(kind);
  if (!row) {
    row = Object.fromEntries(Object.keys(kind.fields).map((name) => [name, null]));
    rows.set(kind, row);
  }
  return row;
}
