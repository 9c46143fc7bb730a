/**
 * The model is declared once, as kinds of rows. SQLite makes a table of each kind; Neo4j makes a
 * label of a node kind, and a typed relationship of an edge kind and of each `link` field.
 */
export interface Kind<R = AnyRow> {
  readonly shape: 'node' | 'edge';
  /** The label or the relationship type. */
  readonly name: string;
  readonly fields: Readonly<Record<string, Field>>;
  /** What tells two rows apart: `id` for a node. */
  readonly key: readonly string[];
  readonly indexes: readonly (readonly string[])[];
  /** A second label, chosen by the value of a field. */
  readonly subLabels?: { field: string; labels: Readonly<Record<string, string>> };
  /** Its rows run to kilobytes, which SQLite packs better into a table with row ids. */
  readonly large?: true;
  /** Carries the type only. */
  readonly row?: R;
}

export type Value = string | number | boolean | null | readonly string[] | Uint8Array;
export type AnyRow = Record<string, Value>;
export type RowOf<K> = K extends Kind<infer R> ? R : never;
export type FieldName<R> = keyof R & string;

export interface Field<T = unknown> {
  readonly type: 'text' | 'integer' | 'float' | 'boolean' | 'texts' | 'bytes';
  readonly optional: boolean;
  /** The field holds the id of a node of this kind, which must exist. */
  readonly to?: string;
  readonly relationship?: Relationship;
  /** For Cypher only: a relationship to the node with this id, while there is one. */
  readonly shortcut?: Shortcut;
  /** For Cypher only: a second property that follows from the value. Nothing reads it back. */
  readonly copy?: { name: string; of(value: Value): unknown };
  /** It is nearly always that field in lower case, and SQLite then does not store it. */
  readonly folds?: string;
  /** Of an edge: a short text that traversals read, as they do its flags. */
  readonly traversed?: true;
  /** Carries the type only. */
  readonly value?: T;
}

/** `in` points from the other node to this one, as from a scene to what it owns. */
export interface Relationship {
  type: string;
  direction: 'in' | 'out';
}

interface Shortcut {
  to: string;
  type: string;
  /** The other node may come later, or leave and come back. */
  outlasts?: true;
}

export const text = <T extends string = string>(): Field<T> => ({ type: 'text', optional: false });
export const integer = (): Field<number> => ({ type: 'integer', optional: false });
export const float = (): Field<number> => ({ type: 'float', optional: false });
export const boolean = (): Field<boolean> => ({ type: 'boolean', optional: false });
export const texts = (): Field<readonly string[]> => ({ type: 'texts', optional: false });
export const bytes = (): Field<Uint8Array> => ({ type: 'bytes', optional: false });
export const optional = <T>(field: Field<T>): Field<T | null> => ({ ...field, optional: true });

export const folded = (field: string): Field<string> => ({ ...text(), folds: field });

export function link(to: string, type: string, direction: 'in' | 'out' = 'out'): Field<string> {
  return { ...text(), to, relationship: { type, direction } };
}

/** An id that no store checks, and that costs SQLite no more than text. */
export const shortcut = (shortcut: Shortcut): Field<string> => ({ ...text(), shortcut });

export function copiedAs<T extends Value>(
  name: string,
  field: Field<T>,
  of: (value: T) => unknown = (value) => value,
): Field<T> {
  return { ...field, copy: { name, of } };
}

type Fields = Record<string, Field>;
type Values<F extends Fields> = { [N in keyof F]: F[N] extends Field<infer T> ? T : never };
type Flat<T> = { [N in keyof T]: T[N] };

export function defineNode<F extends Fields>(
  name: string,
  fields: F,
  options: {
    indexes?: (FieldName<F> | 'id')[][];
    subLabels?: Kind['subLabels'];
    large?: true;
  } = {},
): Kind<Flat<{ id: string } & Values<F>>> {
  const { indexes = [], subLabels, large } = options;
  return {
    shape: 'node',
    name,
    fields: { id: text(), ...fields },
    key: ['id'],
    indexes,
    subLabels,
    large,
  };
}

/** Found quickly from either end. `parallel` names the fields that tell equal pairs apart. */
export function defineEdge<F extends Fields>(
  name: string,
  ends: { from: string; to: string },
  fields: F,
  parallel: FieldName<F>[] = [],
): Kind<Flat<{ fromId: string; toId: string } & Values<F>>> {
  return {
    shape: 'edge',
    name,
    fields: { fromId: { ...text(), to: ends.from }, toId: { ...text(), to: ends.to }, ...fields },
    key: ['fromId', 'toId', ...parallel],
    indexes: [],
  };
}

/** Null in every optional field: spread it under the values that a new row has. */
export function blankRow<R>(kind: Kind<R>): {
  [N in keyof R as null extends R[N] ? N : never]: null;
} {
  const names = Object.keys(kind.fields).filter((name) => kind.fields[name]?.optional);
  return Object.fromEntries(names.map((name) => [name, null])) as ReturnType<typeof blankRow<R>>;
}
