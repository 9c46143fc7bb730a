// Filters and orders for unpacked rows, with the results that SQL gives for a table.
import { wildcard } from '../../../../text/wildcard.ts';
import { isPacked } from '../../../model/contents/pack/layout.ts';
import type { UnpackedContents } from '../../../model/contents/pack/unpack.ts';
import type { AnyRow } from '../../../query/kind.ts';
import type { Sort } from '../../../query/query.ts';
import type { Comparison, Predicate, Related, Scalar } from '../../../query/where.ts';

export type Matcher = (row: AnyRow, scene: UnpackedContents) => boolean;

/** Gives the test whether a row in a table has a value in the related field, and matches. */
export type TableTest = (related: Related) => (value: Scalar) => boolean;

export function matcher(predicate: Predicate, inTable: TableTest): Matcher {
  switch (predicate.op) {
    case 'and': {
      const parts = predicate.parts.map((part) => matcher(part, inTable));
      return (row, scene) => parts.every((part) => part(row, scene));
    }
    case 'or': {
      const parts = predicate.parts.map((part) => matcher(part, inTable));
      return (row, scene) => parts.some((part) => part(row, scene));
    }
    case 'not': {
      const part = matcher(predicate.part, inTable);
      return (row, scene) => !part(row, scene);
    }
    case 'has':
      return relatedMatcher(predicate.related, inTable);
    case 'null':
      return (row) => row[predicate.field] === null;
    case 'in': {
      const values = new Set(predicate.values);
      return onValue(predicate.field, (value) => values.has(value));
    }
    default:
      return onValue(predicate.field, comparison(predicate.op, predicate.value));
  }
}

/** No link leads into another scene's rows, so those of the same pack are all that can be related. */
function relatedMatcher(related: Related, inTable: TableTest): Matcher {
  const { kind, field, on, where } = related;
  if (!isPacked(kind)) return onValue(on, inTable(related));
  const matches = matcher(where, inTable);
  // Thousands of rows may lead to one, whose own relations are then followed once.
  let last: { scene: UnpackedContents; answers: Map<unknown, boolean> } | undefined;
  return (row, scene) => {
    const value = row[on];
    if (value === null) return false;
    if (last?.scene !== scene) last = { scene, answers: new Map() };
    const answer =
      last.answers.get(value) ??
      scene.rowsWith(kind, field, value).some((other) => matches(other, scene));
    last.answers.set(value, answer);
    return answer;
  };
}

function onValue(field: string, test: (value: Scalar) => boolean): Matcher {
  return (row) => row[field] !== null && test(row[field] as Scalar);
}

function comparison(op: Comparison, wanted: Scalar): (value: Scalar) => boolean {
  const text = String(wanted);
  switch (op) {
    case 'eq':
      return (value) => value === wanted;
    case 'gt':
      return (value) => compare(value, wanted) > 0;
    case 'gte':
      return (value) => compare(value, wanted) >= 0;
    case 'lt':
      return (value) => compare(value, wanted) < 0;
    case 'lte':
      return (value) => compare(value, wanted) <= 0;
    case 'prefix':
      return (value) => String(value).startsWith(text);
    case 'suffix':
      return (value) => String(value).endsWith(text);
    case 'contains':
      return (value) => String(value).includes(text);
    case 'glob': {
      const pattern = new RegExp(wildcard(text), 'su');
      return (value) => pattern.test(String(value));
    }
  }
}

export function ordering(sort: readonly Sort[]): (a: AnyRow, b: AnyRow) => number {
  return (a, b) => {
    for (const { field, descending } of sort) {
      const order = compare(a[field] as Scalar | null, b[field] as Scalar | null);
      if (order !== 0) return descending ? -order : order;
    }
    return 0;
  };
}

const SURROGATE = /[\ud800-\udfff]/;

/** Text by code point, and null last. */
function compare(a: Scalar | null, b: Scalar | null): number {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? 1 : -1;
  if (typeof a === 'string' && typeof b === 'string' && (SURROGATE.test(a) || SURROGATE.test(b))) {
    return Buffer.compare(Buffer.from(a), Buffer.from(b));
  }
  return a < b ? -1 : 1;
}
