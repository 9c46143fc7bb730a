import { int } from 'neo4j-driver';
import { ScenetraceError } from '../../../errors.ts';
import type { AnyRow, Field, Kind, Value } from '../../query/kind.ts';
import { nullRow } from '../../query/null-row.ts';
import { indexesOf } from './indexes.ts';

/** Neo4j refuses an index key of a little over 8,100 bytes. */
export const MAX_INDEXED_BYTES = 8000;

/** The driver sends a plain number as a float, and knows bytes only as signed. */
export function toCypher(field: Field | undefined, value: Value | undefined): unknown {
  if (field?.type === 'integer' && Number.isInteger(value)) return int(value as number);
  if (value instanceof Uint8Array)
    return new Int8Array(value.buffer, value.byteOffset, value.length);
  return value ?? null;
}

/** From the values of `valuesOf`, in that order. */
export function rowReader<R>(kind: Kind<R>): (values: unknown[]) => R {
  const names = Object.keys(kind.fields);
  const blank = nullRow(kind);
  return (values) => {
    const row = { ...blank };
    names.forEach((name, index) => {
      const value = values[index] as Value | Int8Array;
      row[name] =
        value instanceof Int8Array
          ? Buffer.from(value.buffer, value.byteOffset, value.length)
          : value;
    });
    return row as R;
  };
}

/** Gives the values of these fields, after the checks that a table's columns would make. */
export function rowWriter(kind: Kind<unknown>, names: string[]): (row: AnyRow) => unknown[] {
  const indexes = [['id'], ...indexesOf(kind)];
  return (row) => {
    for (const fields of indexes) checkKeySize(kind, fields, row);
    return names.map((name) => {
      const field = kind.fields[name];
      const value = row[name] ?? null;
      const fits =
        value === null ? field?.optional : field?.type !== 'integer' || Number.isInteger(value);
      if (!fits) throw new Error(`${kind.name}.${name} cannot be ${String(value)}`);
      return toCypher(field, value);
    });
  };
}

function checkKeySize(kind: Kind<unknown>, fields: readonly string[], row: AnyRow): void {
  let size = 0;
  for (const name of fields) {
    const value = row[name];
    if (typeof value !== 'string') continue;
    size += Buffer.byteLength(value);
    if (size <= MAX_INDEXED_BYTES) continue;
    throw new ScenetraceError(
      'VALUE_TOO_LONG',
      `${kind.name}.${name} is longer than the ${MAX_INDEXED_BYTES} bytes that Neo4j can index: ` +
        `${value.slice(0, 120)}...`,
    );
  }
}
