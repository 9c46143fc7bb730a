/**
 * A parameter's items, given as JSON literals, as a list that Neo4j can store: flat, of one type and
 * without nulls. So an empty item is `''` or NaN, and the parts of points follow one another. Null
 * where no such list would keep each item in its place.
 */
export function nativeList(literals: readonly string[]): unknown[] | null {
  const items = JSON.parse(`[${literals.join()}]`) as unknown[];
  if (items.every((item) => typeof item === 'boolean')) return items;
  const given = items.filter((item) => item !== null);
  const [first] = given;
  if (first === undefined) return null;
  if (given.every((item) => typeof item === 'string')) return items.map((item) => item ?? '');
  if (given.every((item) => typeof item === 'number')) return items.map((item) => item ?? NaN);

  if (!Array.isArray(first)) return null;
  if (!given.every((item) => Array.isArray(item) && item.length === first.length)) return null;
  return (items as (unknown[] | null)[]).flatMap((item) => first.map((_, at) => item?.[at] ?? NaN));
}
