// An export is gzip-compressed JSON, one value on each line:
//
//   {"scenetrace":"store","version":1,"format":2,"exportedAt":"...","fields":{"File":["id",...]}}
//   ["File",[values of a row],[values of a row],...]
//   {"scene":"id"}            the rows of packed kinds that follow are this scene's
//   {"rows":{"File":120}}     the last line: how many there were of each kind
import type { AnyRow, Field, Kind, Value } from '../query/kind.ts';

/** Of the lines above. What the rows mean goes by the store's format. */
export const EXPORT_VERSION = 1;

export const SIGNATURE = '{"scenetrace":"store",';

export interface Header {
  scenetrace: 'store';
  version: number;
  format: number;
  exportedAt: string;
  /** By the kind's name, in the order of a row's values. */
  fields: Record<string, string[]>;
}

export function rowEncoder(kind: Kind<unknown>): (row: AnyRow) => string {
  const names = Object.keys(kind.fields);
  return (row) => JSON.stringify(names.map((name) => encoded(row[name] ?? null)));
}

/** JSON has neither bytes nor infinity. */
function encoded(value: Value): Value {
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (!(value instanceof Uint8Array)) return value;
  return Buffer.from(value.buffer, value.byteOffset, value.length).toString('base64');
}

/** Undefined for what the field cannot hold. */
export function decoded({ type, optional }: Field, value: unknown): Value | undefined {
  if (value === null) return optional ? null : undefined;
  switch (type) {
    case 'text':
      return typeof value === 'string' ? value : undefined;
    case 'boolean':
      return typeof value === 'boolean' ? value : undefined;
    case 'integer':
      return Number.isInteger(value) ? (value as number) : undefined;
    case 'float':
      if (typeof value === 'number') return value;
      return /^(NaN|-?Infinity)$/.test(String(value)) ? Number(value) : undefined;
    case 'texts':
      return Array.isArray(value) && value.every((item) => typeof item === 'string')
        ? value
        : undefined;
    case 'bytes':
      return typeof value === 'string' ? Buffer.from(value, 'base64') : undefined;
  }
}
