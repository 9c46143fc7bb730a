import { patternFinder } from '../../paths/tokens.ts';
import type { Kind } from '../query/kind.ts';
import type { Where } from '../query/where.ts';
import type { GraphStore } from './store.ts';

interface Named {
  nameKey: string;
  patternKey: string | null;
}

/** Gives the names with placeholders, among the rows of a kind, that could mean a file's name. */
export async function storedPatterns<R extends Named>(
  store: GraphStore,
  kind: Kind<R>,
  where?: Where<R>,
) {
  // Negated twice, so that the store starts from the few patterns and not from what fits `where`.
  const isPattern = { patternKey: { gt: '' }, not: where && { not: where } } as Where<R>;
  const groups = await store.group(kind, { by: ['nameKey'], where: isPattern });
  return patternFinder(groups.flatMap(({ key }) => key.nameKey ?? []));
}

/** Those of them that could mean a file of one of these names. */
export async function patternsMatching<R extends Named>(
  store: GraphStore,
  kind: Kind<R>,
  nameKeys: readonly string[],
): Promise<string[]> {
  if (nameKeys.length === 0) return [];
  return [...new Set(nameKeys.flatMap(await storedPatterns(store, kind)))];
}
