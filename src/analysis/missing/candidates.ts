import { File, type FileRow } from '../../graph/model/files.ts';
import type { ReferenceRow } from '../../graph/model/references.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { rankCandidates } from '../../paths/candidates.ts';
import { aroundTokens, hasTokens, patternOf } from '../../paths/tokens.ts';

/** How many files of one name are weighed. */
const MAX_SAME_NAME = 2000;
const PATTERNS_PER_QUERY = 200;

/** The existing files that each folded name may mean; a name with tokens means all that fit it. */
export async function filesNamed(
  store: GraphStore,
  nameKeys: readonly string[],
): Promise<FileRow[][]> {
  const query = { where: { exists: true }, order: ['path'], limit: MAX_SAME_NAME } as const;
  const found = await store.findEach(File, 'nameKey', nameKeys, query);

  const patterns = nameKeys.flatMap((key, index) => (hasTokens(key) ? [{ key, index }] : []));
  while (patterns.length > 0) {
    const some = patterns.splice(0, PATTERNS_PER_QUERY);
    const or = some.map(({ key }) => ({ nameKey: { prefix: aroundTokens(key)[0] } }));
    const files = await store.find(File, { where: { exists: true, or }, order: ['path'] });
    for (const { key, index } of some) {
      const pattern = patternOf(key);
      found[index] = files.filter(({ nameKey }) => pattern.test(nameKey)).slice(0, MAX_SAME_NAME);
    }
  }
  return found;
}

export type SoughtFile = Pick<
  ReferenceRow,
  'storedPath' | 'nameKey' | 'targetId' | 'sceneId' | 'scenePath'
>;

/** Best first. Equal scores mean that nothing speaks for one over the other. */
export function rankedFor(reference: SoughtFile, files: readonly FileRow[]) {
  const others = new Map(
    files
      .filter(({ id }) => id !== reference.targetId && id !== reference.sceneId)
      .map((file) => [file.path, file]),
  );
  return rankCandidates(reference.storedPath, reference.scenePath, [...others.keys()]).flatMap(
    ({ path, score }) => {
      const file = others.get(path);
      return file ? [{ file, score }] : [];
    },
  );
}
