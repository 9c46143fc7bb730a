import type { Kind } from '../../query/kind.ts';
import type { Sort } from '../../query/query.ts';
import { conjuncts, type Predicate, type Related } from '../../query/where.ts';
import { globPrefix } from './glob.ts';
import { indexesOf, indexFor } from './indexes.ts';
import { labelAt } from './patterns.ts';

export type Equality = Extract<Predicate, { value: unknown } | { values: unknown }>;

/** Known to match nothing without asking the store. */
export function isNever(predicate: Predicate): boolean {
  switch (predicate.op) {
    case 'and':
      return predicate.parts.some(isNever);
    case 'or':
      return predicate.parts.every(isNever);
    case 'has':
      return isNever(predicate.related.where);
    default:
      return predicate.op === 'in' && predicate.values.length === 0;
  }
}

/** The row's own fields that a filter could seek by. */
export function fieldsIn(predicate: Predicate): string[] {
  if ('parts' in predicate) return predicate.parts.flatMap(fieldsIn);
  if (predicate.op === 'not') return predicate.part.op === 'null' ? [predicate.part.field] : [];
  // No index holds the nodes that lack a field.
  return 'field' in predicate && predicate.op !== 'null' ? [predicate.field] : [];
}

export function followsRelationships(predicate: Predicate): boolean {
  if ('parts' in predicate) return predicate.parts.some(followsRelationships);
  return predicate.op === 'not' ? followsRelationships(predicate.part) : predicate.op === 'has';
}

/** A condition that names nodes by id: the row's own if it can, else those at a link or an end. */
export function idCondition(kind: Kind<unknown>, predicate: Predicate): Equality | undefined {
  const equalities = conjuncts(predicate).filter(isEquality);
  return Object.keys(kind.fields)
    .filter((field) => labelAt(kind, field))
    .flatMap((field) => equalities.filter((part) => part.field === field))[0];
}

/** A `has` that names particular rows, so that the search is best driven from them. */
export function drivingRelation(kind: Kind<unknown>, predicate: Predicate): Related | undefined {
  return conjuncts(predicate)
    .flatMap((part) => (part.op === 'has' ? [part.related] : []))
    .find(
      (related) =>
        (labelAt(kind, related.on) || indexesOf(kind).some(([first]) => first === related.on)) &&
        (isSelective(related.kind, related.where) || drivingRelation(related.kind, related.where)),
    );
}

/** Whether it gives an id, or the whole key of an index. */
export function isSelective(kind: Kind<unknown>, predicate: Predicate): boolean {
  return Boolean(idCondition(kind, predicate) ?? givenIndex(kind, predicate));
}

/** The first declared index whose whole key the filter gives. */
export function givenIndex(kind: Kind<unknown>, predicate: Predicate) {
  const given = conjuncts(predicate).flatMap((part) => (isEquality(part) ? [part.field] : []));
  return kind.indexes.find((fields) => fields.every((field) => given.includes(field)));
}

/** The index to seek in, if one equality or prefix is all that any index could serve. */
export function onlyIndex(kind: Kind<unknown>, predicate: Predicate, order: readonly string[]) {
  const indexed = ['id', ...indexesOf(kind).map(([first]) => first)];
  const [field, ...others] = new Set(
    [...fieldsIn(predicate), ...order.slice(0, 1)].filter((name) => indexed.includes(name)),
  );
  if (!field || others.length > 0 || followsRelationships(predicate)) return undefined;
  const index = indexFor(kind, field);
  const seeks = (part: Predicate) => isEquality(part) || (index?.length === 1 && hasPrefix(part));
  return conjuncts(predicate).some((part) => 'field' in part && part.field === field && seeks(part))
    ? index
    : undefined;
}

function hasPrefix(part: Predicate): boolean {
  return part.op === 'prefix' || (part.op === 'glob' && Boolean(globPrefix(String(part.value))));
}

/**
 * The same order, led by the fields that the filter fixes. Neo4j takes an order from a composite
 * index only when it starts at the index's first field.
 */
export function indexOrder(kind: Kind<unknown>, predicate: Predicate, sort: Sort[]): Sort[] {
  const fixed = conjuncts(predicate).flatMap((part) => (part.op === 'eq' ? [part.field] : []));
  const { field: first = '', descending = false } = sort[0] ?? {};
  const leading = indexesOf(kind)
    .map((fields) => fields.slice(0, Math.max(0, fields.indexOf(first))))
    .find((fields) => fields.length > 0 && fields.every((field) => fixed.includes(field)));
  return [...(leading ?? []).map((field) => ({ field, descending })), ...sort];
}

function isEquality(predicate: Predicate): predicate is Equality {
  return predicate.op === 'eq' || predicate.op === 'in';
}
