import { loosePatternOf } from '../../paths/tokens.ts';
import type { Kind } from '../query/kind.ts';
import type { Where } from '../query/where.ts';
import type { GraphStore } from './store.ts';

interface Named {
  nameKey: string;
  patternKey: string | null;
}

/** The distinct names with placeholders among the rows of a kind. There are few, so they are tested here. */
export async function storedPatterns<R extends Named>(
  store: GraphStore,
  kind: Kind<R>,
  where?: Where<R>,
) {
  const isPattern = { patternKey: { gt: '' }, and: [where] } as Where<R>;
  const groups = await store.group(kind, { by: ['nameKey'], where: isPattern });
  return groups.map(({ key: { nameKey = '' } }) => ({ nameKey, pattern: loosePatternOf(nameKey) }));
}

/** Those of them that could mean a file of one of these names. */
export async function patternsMatching<R extends Named>(
  store: GraphStore,
  kind: Kind<R>,
  nameKeys: readonly string[],
): Promise<string[]> {
  if (nameKeys.length === 0) return [];
  return (await storedPatterns(store, kind))
    .filter(({ pattern }) => nameKeys.some((name) => pattern.test(name)))
    .map(({ nameKey }) => nameKey);
}
