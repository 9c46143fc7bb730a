import { rankCandidates } from '../../paths/candidates.ts';
import { compareNames, fold } from '../../text/fold.ts';
import { parentOf } from '../../paths/local-path.ts';
import { storedName } from '../../paths/stored-path.ts';
import { suggestMappings, type SuggestedMapping } from '../../paths/suggest.ts';
import { hasTokens, patternOf } from '../../paths/tokens.ts';
import { File, type FileRow } from '../../graph/model/files.ts';
import { Folder } from '../../graph/model/folders.ts';
import { Reference, ResolvesTo, type ReferenceRow } from '../../graph/model/references.ts';
import { through } from '../../graph/query/query.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import type { Where } from '../../graph/query/where.ts';

/** How many files of one name are weighed. */
const MAX_SAME_NAME = 2000;
const MAX_SAMPLED_PATHS = 5000;
const PATTERNS_PER_QUERY = 200;

/** A search leaves a note when it could not look at a place that comes before its hit. */
const UNRESOLVED: Where<ReferenceRow> = {
  or: [{ status: 'MISSING' }, { status: 'FOUND_ELSEWHERE', note: { present: true } }],
};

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
    const or = some.map(({ key }) => ({ nameKey: { prefix: key.split(/[<$]/, 1)[0] } }));
    const files = await store.find(File, { where: { exists: true, or }, order: ['path'] });
    for (const { key, index } of some) {
      const pattern = patternOf(key);
      found[index] = files.filter(({ nameKey }) => pattern.test(nameKey)).slice(0, MAX_SAME_NAME);
    }
  }
  return found;
}

/**
 * For each file, the references that do not lead to it but may mean it on a workstation: they miss
 * a file of its name, tile or frame, or found a stand-in while their own path was out of reach.
 */
export async function referencesWanting(
  store: GraphStore,
  files: readonly FileRow[],
): Promise<ReferenceRow[][]> {
  const names = [...new Set(files.map(({ nameKey }) => nameKey))];
  const [patterns, absent] = await Promise.all([
    store.group(Reference, { by: ['nameKey'], where: { patternKey: { gt: '' }, ...UNRESOLVED } }),
    store.find(File, { where: { nameKey: { in: names }, exists: false } }),
  ]);
  const keysOf = new Map(names.map((name) => [name, [name]]));
  for (const key of patterns.flatMap(({ key }) => key.nameKey ?? [])) {
    const pattern = patternOf(key);
    for (const [name, keys] of keysOf) if (name !== key && pattern.test(name)) keys.push(key);
  }

  const keys = [...new Set([...keysOf.values()].flat())];
  const [unresolved, lists] = await Promise.all([
    store.findEach(Reference, 'nameKey', keys, { where: UNRESOLVED }),
    store.findEach(
      Reference,
      through(ResolvesTo, 'toId', 'fromId'),
      absent.map(({ id }) => id),
      { where: { nameKey: { suffix: '.ifl' }, missingCount: { gt: 0 } } },
    ),
  ]);
  const byKey = new Map(keys.map((key, index) => [key, unresolved[index] ?? []]));
  absent.forEach(({ nameKey }, index) => {
    for (const list of lists[index] ?? []) byKey.get(nameKey)?.push(list);
  });

  return files.map((file) => {
    const named = (keysOf.get(file.nameKey) ?? []).flatMap((key) => byKey.get(key) ?? []);
    const wanting = named.filter((reference) => !hasFound(reference, file));
    return [...new Map(wanting.map((reference) => [reference.id, reference])).values()].sort(
      (a, b) => compareNames(a.scenePath, b.scenePath) || a.position - b.position,
    );
  });
}

function hasFound({ status, targetId, patternKey }: ReferenceRow, file: FileRow): boolean {
  if (status !== 'FOUND_ELSEWHERE') return false;
  return targetId === file.id || parentOf(patternKey ?? '') === fold(file.directory);
}

/** Best first. Equal scores mean that nothing speaks for one over the other. */
export function rankedFor(reference: ReferenceRow, files: readonly FileRow[]) {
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

/** The mappings that would make the most missing or fragile references OK. */
export async function suggestedMappings(store: GraphStore): Promise<SuggestedMapping[]> {
  const where = { status: { in: ['MISSING', 'FOUND_ELSEWHERE'] } } as const;
  const groups = await store.group(Reference, {
    by: ['storedPath'],
    where,
    limit: MAX_SAMPLED_PATHS,
  });
  if (groups.length === 0) return [];

  const paths = groups.map(({ key }) => key.storedPath ?? '');
  const names = [...new Set(paths.map((path) => fold(storedName(path))))];
  const [found, projects, folders] = await Promise.all([
    filesNamed(store, names),
    store.group(File, {
      by: ['projectFolder', 'authorFolder'],
      where: { kind: 'SCENE', authorFolder: { present: true } },
    }),
    store.find(Folder),
  ]);
  const candidates = new Map(
    names.map((name, index) => [name, (found[index] ?? []).map(({ path }) => path)]),
  );
  return suggestMappings(
    paths.map((storedPath, index) => ({
      storedPath,
      count: groups[index]?.count ?? 0,
      candidates: candidates.get(fold(storedName(storedPath))) ?? [],
    })),
    projects.map(({ key }) => ({
      folder: key.projectFolder ?? '',
      authorFolder: key.authorFolder ?? '',
    })),
    folders.map(({ path }) => path),
  );
}
