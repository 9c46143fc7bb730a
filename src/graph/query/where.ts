import type { FieldName, Kind } from './kind.ts';

/**
 * A filter as callers write it. Its entries must all hold, and an `undefined` one is left out.
 * Logic has two values: a comparison with null is false, so its `not` is true.
 */
export type Where<R> = { [N in keyof R]?: R[N] | Condition<NonNullable<R[N]>> } & {
  and?: readonly (Where<R> | undefined)[];
  or?: readonly Where<R>[];
  not?: Where<R>;
  has?: Related;
};

export interface Condition<T> {
  in?: readonly T[];
  /** `true` for any value, `false` for null. */
  present?: boolean;
  gt?: T;
  gte?: T;
  lt?: T;
  lte?: T;
  prefix?: string;
  suffix?: string;
  contains?: string;
  /** `*` is any run of characters and `?` any one; all else is literal. */
  glob?: string;
}

/** A row of `kind` exists whose `field` equals this row's `on`, and which meets `where`. */
export interface Related {
  kind: Kind<unknown>;
  field: string;
  on: string;
  where: Predicate;
}

/** Rows of `kind` that point at this one: `has: related(Reference, 'sceneId', { ... })`. */
export function related<R>(
  kind: Kind<R>,
  field: FieldName<R>,
  where: Where<NoInfer<R>> = {},
  on = 'id',
): Related {
  return { kind, field, on, where: toPredicate(kind, where) };
}

/** The row that this one's field `on` points at: `has: linked('sceneId', File, { ... })`. */
export function linked<R extends { id: string }>(
  on: string,
  kind: Kind<R>,
  where: Where<NoInfer<R>>,
): Related {
  return related(kind, 'id', where, on);
}

export type Comparison = 'eq' | Exclude<keyof Condition<unknown>, 'in' | 'present'>;
export type Scalar = string | number | boolean;

/** A filter as stores compile it. An empty `and` is true; an empty `or` or `in` is false. */
export type Predicate =
  | { op: 'and' | 'or'; parts: Predicate[] }
  | { op: 'not'; part: Predicate }
  | { op: 'has'; related: Related }
  | { op: 'null'; field: string }
  | { op: 'in'; field: string; values: readonly Scalar[] }
  | { op: Comparison; field: string; value: Scalar };

export function toPredicate<R>(kind: Kind<R>, where: Where<R> = {}): Predicate {
  const { and, or, not, has, ...fields } = where;
  const parts: Predicate[] = [];
  for (const [field, wanted] of Object.entries(fields)) {
    if (wanted !== undefined) parts.push(...fieldPredicates(checkedField(kind, field), wanted));
  }
  if (and) parts.push(...and.map((part) => toPredicate(kind, part)));
  if (or) parts.push({ op: 'or', parts: or.map((part) => toPredicate(kind, part)) });
  if (not) parts.push({ op: 'not', part: toPredicate(kind, not) });
  if (has) parts.push({ op: 'has', related: { ...has, on: checkedField(kind, has.on) } });
  return { op: 'and', parts: parts.flatMap((part) => (part.op === 'and' ? part.parts : [part])) };
}

/** `where` when `wanted` is true, its opposite when false, and no filter when it is not given. */
export function whether<R>(wanted: boolean | null | undefined, where: NoInfer<Where<R>>): Where<R> {
  if (wanted === null || wanted === undefined) return {};
  return wanted ? where : ({ not: where } as Where<R>);
}

/** Names go into query text, so each must be one that the model declares. */
export function checkedField(kind: Kind<unknown>, field: string): string {
  if (!Object.hasOwn(kind.fields, field)) throw new Error(`${kind.name} has no field "${field}"`);
  return field;
}

const comparisons = ['gt', 'gte', 'lt', 'lte', 'prefix', 'suffix', 'contains', 'glob'] as const;

function fieldPredicates(field: string, wanted: unknown): Predicate[] {
  const isNull: Predicate = { op: 'null', field };
  if (wanted === null) return [isNull];
  if (typeof wanted !== 'object') return [{ op: 'eq', field, value: wanted as Scalar }];

  const condition = wanted as Condition<Scalar>;
  const parts: Predicate[] = [];
  if (condition.in) parts.push({ op: 'in', field, values: condition.in });
  if (condition.present !== undefined) {
    parts.push(condition.present ? { op: 'not', part: isNull } : isNull);
  }
  for (const op of comparisons) {
    const value = condition[op];
    if (value !== undefined) parts.push({ op, field, value });
  }
  return parts;
}

/** The conditions that must all hold. */
export function conjuncts(predicate: Predicate): Predicate[] {
  return predicate.op === 'and' ? predicate.parts.flatMap(conjuncts) : [predicate];
}
