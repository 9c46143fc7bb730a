import { isPacked, isPackedName } from '../../model/contents/pack/layout.ts';
import type { AnyRow, Field, Kind, Value } from '../../query/kind.ts';
import { nullRow } from '../../query/null-row.ts';

export type SqlValue = string | number | Uint8Array | null;

/** Only names that the model declares come here. */
export const quoted = (name: string): string => `"${name}"`;

export function columnsOf(kind: Kind<unknown>, alias?: string): string {
  const prefix = alias ? `${alias}.` : '';
  return Object.keys(kind.fields)
    .map((name) => prefix + quoted(name))
    .join(', ');
}

export function createStatements(kind: Kind<unknown>): string[] {
  if (isPacked(kind)) return [];
  const table = quoted(kind.name);
  const columns = Object.entries(kind.fields).map(([name, field]) => columnDefinition(name, field));
  const key = `PRIMARY KEY (${kind.key.map(quoted).join(', ')})`;
  const indexes = kind.shape === 'edge' ? [['toId', ...flagsOf(kind)]] : kind.indexes;
  return [
    `CREATE TABLE ${table} (${[...columns, key].join(', ')}) STRICT${kind.large ? '' : ', WITHOUT ROWID'}`,
    ...indexes.map((fields) => createIndex(kind, fields)),
  ];
}

export function columnDefinition(name: string, field: Field): string {
  if (field.folds) {
    const stored = quoted(storedName(name, field));
    return `${stored} TEXT, ${quoted(name)} TEXT AS (coalesce(${stored}, lower(${quoted(field.folds)})))`;
  }
  const to = isPackedName(field.to ?? '') ? undefined : field.to;
  const reference = to ? ` REFERENCES ${quoted(to)} DEFERRABLE INITIALLY DEFERRED` : '';
  return `${quoted(name)} ${columnTypes[field.type]}${field.optional ? '' : ' NOT NULL'}${reference}`;
}

/** An index of one optional field leaves out the rows without a value, which are most of them. */
export function createIndex(kind: Kind<unknown>, fields: readonly string[]): string {
  const [first = ''] = fields;
  const isSparse = fields.length === 1 && kind.fields[first]?.optional;
  return `CREATE INDEX ${quoted([kind.name, ...fields].join('_'))}
    ON ${quoted(kind.name)} (${fields.map(quoted).join(', ')})
    ${isSparse ? `WHERE ${quoted(first)} IS NOT NULL` : ''}`;
}

/** The column that a write fills. */
export function storedName(name: string, field: Field | undefined): string {
  return field?.folds ? `${name}IfUnusual` : name;
}

/** Null for a folded field that SQLite's `lower`, which knows only ASCII, can work out. */
export function storedValue(row: AnyRow, name: string, folds: string | undefined): SqlValue {
  const source = folds && String(row[folds]);
  if (source && /^[\t-~]*$/.test(source) && source.toLowerCase() === row[name]) return null;
  return toSql(row[name]);
}

/** Node 22 reads a text only up to a NUL. Unicode keeps these two out of all interchange. */
const STORED_NUL = '\ufdd0\ufdef';

export function toSql(value: Value | undefined): SqlValue {
  if (typeof value === 'string')
    return value.includes('\0') ? value.replaceAll('\0', STORED_NUL) : value;
  if (typeof value === 'boolean') return value ? 1 : 0;
  if (Array.isArray(value)) return JSON.stringify(value);
  return (value ?? null) as SqlValue;
}

export function fromSql(field: Field | undefined, value: SqlValue): Value {
  if (value === null) return null;
  if (field?.type === 'boolean') return value === 1;
  if (field?.type === 'texts') return JSON.parse(value as string) as string[];
  const hasNul = typeof value === 'string' && value.includes(STORED_NUL);
  return hasNul ? value.replaceAll(STORED_NUL, '\0') : value;
}

/** From the values of `columnsOf`, in that order. */
export function rowReader<R>(kind: Kind<R>): (values: SqlValue[]) => R {
  const fields = Object.entries(kind.fields);
  const blank = nullRow(kind);
  return (values) => {
    const row = { ...blank };
    let index = 0;
    for (const [name, field] of fields) row[name] = fromSql(field, values[index++] ?? null);
    return row as R;
  };
}

const columnTypes: Record<Field['type'], string> = {
  text: 'TEXT',
  integer: 'INTEGER',
  float: 'REAL',
  boolean: 'INTEGER',
  texts: 'TEXT',
  bytes: 'BLOB',
};

// With the flags in the reverse index, a traversal never has to visit the table.
function flagsOf(kind: Kind<unknown>): string[] {
  return Object.entries(kind.fields).flatMap(([name, { type, traversed }]) =>
    type === 'boolean' || traversed ? name : [],
  );
}
