// Which packs a filter has to be tried on.
import { isOfScene, isPacked } from '../../../model/contents/pack/layout.ts';
import { partOfTerm, termLists, wholeTerm } from '../../../model/contents/pack/terms.ts';
import { ownerOf } from '../../../model/ids.ts';
import type { Kind } from '../../../query/kind.ts';
import { conjuncts, type Predicate, type Related, type Scalar } from '../../../query/where.ts';

export interface Candidates {
  /** A filter on `PackOutline`, which every scene with a matching row meets. */
  where: Predicate;
  /** No other scene meets it. */
  exact: boolean;
}

/** The values of the related field in the rows of a table that match. */
export type TableValues = (related: Related) => Scalar[];

/** Each value is one search of a scene's terms. Past this many, opening the pack costs less. */
const MAX_VALUES = 200;

const ANY: Candidates = { where: { op: 'and', parts: [] }, exact: false };

export function candidates(
  kind: Kind<unknown>,
  predicate: Predicate,
  valuesOf: TableValues,
): Candidates {
  const all = conjuncts(predicate);
  const flags = all.flatMap((part) => (part.op === 'eq' && part.value === true ? part.field : []));
  // A list of only the rows with a flag answers for the flag too.
  const answered = all.flatMap(
    (part) => ('field' in part && listFor(kind, part.field, flags)?.only) || [],
  );
  const parts = all.filter(
    (part) => !(part.op === 'eq' && part.value === true && answered.includes(part.field)),
  );
  const found = parts.map((part) => candidatesOfPart(kind, part, flags, valuesOf));
  // Two conditions on rows may be met by two different rows.
  const onRows = parts.filter((part) => !isAboutScene(kind, part));
  return {
    where: {
      op: 'and',
      parts: [{ op: 'gt', field: kind.name, value: 0 }, ...found.map(({ where }) => where)],
    },
    exact: onRows.length <= 1 && found.every(({ exact }) => exact),
  };
}

/** The field that holds the scene's own id, if the kind has one. */
export function sceneField(kind: Kind<unknown>): string | undefined {
  return Object.keys(kind.fields).find((field) => kind.fields[field]?.to === 'File');
}

/** Whether all rows of a scene give the same answer to it. */
export function isAboutScene(kind: Kind<unknown>, part: Predicate): boolean {
  const field = part.op === 'has' ? part.related.on : 'field' in part ? part.field : null;
  return field === sceneField(kind);
}

function candidatesOfPart(
  kind: Kind<unknown>,
  part: Predicate,
  flags: string[],
  valuesOf: TableValues,
): Candidates {
  switch (part.op) {
    case 'and':
    case 'not':
    case 'null':
      return ANY;
    case 'or': {
      const found = part.parts.map((each) => candidates(kind, each, valuesOf));
      return {
        where: { op: 'or', parts: found.map(({ where }) => where) },
        exact: found.every(({ exact }) => exact),
      };
    }
    case 'has': {
      const { related } = part;
      if (isPacked(related.kind))
        return { ...candidates(related.kind, related.where, valuesOf), exact: false };
      if (related.on === sceneField(kind)) {
        return { where: { op: 'has', related: { ...related, on: 'id' } }, exact: true };
      }
      if (!listFor(kind, related.on, flags)) return ANY;
      return candidatesOfPart(
        kind,
        { op: 'in', field: related.on, values: valuesOf(related) },
        flags,
        valuesOf,
      );
    }
    default:
      return isOfScene(kind, part.field) ? byIds(kind, part) : byTerms(kind, part, flags);
  }
}

type OnValue = Extract<Predicate, { value: unknown } | { values: unknown }>;

function byIds(kind: Kind<unknown>, part: OnValue): Candidates {
  if (part.field === sceneField(kind)) return { where: { ...part, field: 'id' }, exact: true };
  const scene = (id: Scalar) => ownerOf(String(id));
  if (part.op === 'in' || part.op === 'eq') {
    const values = [...new Set((part.op === 'in' ? part.values : [part.value]).map(scene))];
    return { where: { op: 'in', field: 'id', values }, exact: false };
  }
  const isOnward = part.op === 'gt' || part.op === 'gte';
  return isOnward
    ? { where: { op: 'gte', field: 'id', value: scene(part.value) }, exact: false }
    : ANY;
}

function byTerms(kind: Kind<unknown>, part: OnValue, flags: string[]): Candidates {
  const list = listFor(kind, part.field, flags);
  if (!list) return ANY;
  const contains = (value: string): Predicate => ({ op: 'contains', field: list.name, value });
  if (part.op === 'in' || part.op === 'eq') {
    const values = part.op === 'in' ? part.values : [part.value];
    if (values.length > MAX_VALUES) return ANY;
    return {
      where: { op: 'or', parts: values.map((value) => contains(wholeTerm(list, value))) },
      exact: !list.hashed,
    };
  }
  if (list.hashed || !['prefix', 'suffix', 'contains', 'glob'].includes(part.op)) return ANY;
  const literals = part.op === 'glob' ? String(part.value).split(/[*?]+/) : [String(part.value)];
  return {
    where: { op: 'and', parts: literals.filter(Boolean).map(partOfTerm).map(contains) },
    exact: false,
  };
}

function listFor(kind: Kind<unknown>, field: string, flags: readonly string[]) {
  return termLists.find(
    (list) =>
      list.kind === kind && list.field === field && (!list.only || flags.includes(list.only)),
  );
}
