import type { Kind } from '../../query/kind.ts';

/**
 * The declared indexes as Neo4j needs them. One that starts at a link is left out, since the
 * relationship serves. A composite index lacks the nodes with a null in it, so the fields before
 * an optional one get an index of their own.
 */
export function indexesOf(kind: Kind<unknown>): (readonly string[])[] {
  const indexes = kind.indexes
    .filter(([first = 'id']) => first !== 'id' && !kind.fields[first]?.to)
    .flatMap((fields) => [
      ...fields.flatMap((name, at) =>
        at > 0 && kind.fields[name]?.optional ? [fields.slice(0, at)] : [],
      ),
      fields,
    ]);
  return [...new Map(indexes.map((fields) => [fields.join(), fields])).values()];
}

/**
 * Neo4j uses a composite index only when a query has a condition on each of its fields. These are
 * the fields to state as not null, which they never are, so that the `used` ones can seek.
 */
export function fieldsToMention(kind: Kind<unknown>, used: ReadonlySet<string>): string[] {
  const later = indexesOf(kind).flatMap(([first = '', ...rest]) => (used.has(first) ? rest : []));
  return [...new Set(later)].filter((name) => !kind.fields[name]?.optional);
}

/** An index that holds every node with a value in `field`, and can seek by it alone. */
export function indexFor(kind: Kind<unknown>, field: string): readonly string[] | undefined {
  return indexesOf(kind).find(
    ([first, ...rest]) => first === field && !rest.some((name) => kind.fields[name]?.optional),
  );
}
