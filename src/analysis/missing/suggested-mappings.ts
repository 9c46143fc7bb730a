import { DependsOn, File } from '../../graph/model/files.ts';
import { scopesOf } from '../../graph/model/folder-settings.ts';
import { Folder, type FolderRow } from '../../graph/model/folders.ts';
import { Reference, ResolvesTo, type ReferenceRow } from '../../graph/model/references.ts';
import { linked, related, type Where } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { equivalentPaths } from '../../paths/drives.ts';
import { childPrefix } from '../../paths/local-path.ts';
import { applyMappings } from '../../paths/mappings.ts';
import {
  isAbsolute,
  parseStoredPath,
  storedName,
  withForwardSlashes,
  type StoredPath,
} from '../../paths/stored-path.ts';
import { suggestMappings, type SuggestedMapping } from '../../paths/suggest.ts';
import type { Mapping } from '../../paths/types.ts';
import { machineDrives } from '../../paths/windows/machine-drives.ts';
import { fold } from '../../text/fold.ts';
import { filesNamed } from './candidates.ts';

const MAX_SAMPLED_PATHS = 5000;
const MAX_ROUNDS = 8;

/** The mappings that would make the most missing or found-elsewhere references OK, and break none. */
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
  const samples = paths.map((storedPath, index) => ({
    storedPath,
    count: groups[index]?.count ?? 0,
    candidates: candidates.get(fold(storedName(storedPath))) ?? [],
  }));
  const origins = projects.map(({ key }) => ({
    folder: key.projectFolder ?? '',
    authorFolder: key.authorFolder ?? '',
  }));
  const roots = folders.map(({ path }) => path);

  // A prefix that would break a path gives way to a longer one.
  const refused = new Set<string>();
  for (let round = 1; ; round++) {
    const suggestions = suggestMappings(samples, origins, roots, refused);
    const breaks = await Promise.all(suggestions.map((each) => wouldBreak(store, each, folders)));
    if (!breaks.includes(true) || round === MAX_ROUNDS)
      return suggestions.filter((_, index) => !breaks[index]);
    for (const { from } of suggestions.filter((_, index) => breaks[index])) refused.add(fold(from));
  }
}

/** Whether it takes a prefix away from where it leads to files now. */
async function wouldBreak(
  store: GraphStore,
  { from }: Mapping,
  folders: readonly FolderRow[],
): Promise<boolean> {
  const prefix = parseStoredPath(from);
  const here =
    prefix.kind === 'rooted' || process.platform === 'win32' ? [withForwardSlashes(prefix)] : [];
  const scopes = folders
    .flatMap(scopesOf)
    .map(({ mappings }) => applyMappings(prefix, mappings) ?? []);
  const or = [...scopes.flat(), ...here]
    .flatMap((path) => equivalentPaths(path, machineDrives()))
    .map((path) => ({
      pathKey: { prefix: fold(childPrefix(path)) },
    }));
  if (or.length === 0) return false;
  const byPrefix: Where<ReferenceRow> = {
    or: [
      { step: 'STORED_PATH', storedKey: { contains: keyOf(prefix) } },
      { step: 'USER_PATH' },
      { nameKey: { suffix: '.ifl' } },
    ],
  };
  const isFound = [
    { has: related(ResolvesTo, 'toId', { has: linked('fromId', Reference, byPrefix) }) },
    { has: related(DependsOn, 'toId', { has: linked('fromId', File, { kind: 'ASSET' }) }) },
  ];
  return (
    (await store.find(File, { where: { exists: true, or, and: [{ or: isFound }] }, limit: 1 }))
      .length > 0
  );
}

/** Variables have many spellings, so for one of those any stored path counts. */
function keyOf(prefix: StoredPath): string {
  return isAbsolute(prefix) ? fold(prefix.root) : '';
}
