import { DependsOn, File, Problem as StoredProblem } from '../../graph/model/files.ts';
import { Directory, Folder } from '../../graph/model/folders.ts';
import { related } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import type { Problem } from '../../maxfile/problem.ts';
import { childPrefix } from '../../paths/local-path.ts';
import { quantity } from '../../text/quantity.ts';

const MAX_NAMED_FOLDERS = 200;

/** Every reason why a file that seems unused might have users after all. Empty means sure. */
export async function libraryCaveats(store: GraphStore): Promise<Problem[]> {
  const [folders, unreadable, partial, waiting, outside, lists, closed, [ignored], unread, named] =
    await Promise.all([
      store.find(Folder, { order: ['path'] }),
      store.count(File, { readState: { in: ['UNREADABLE', 'STALE'] } }),
      store.count(File, { readState: 'PARTIAL' }),
      store.count(File, {
        kind: 'SCENE',
        pending: { present: true },
        not: { readState: { in: ['UNREADABLE', 'STALE'] } },
      }),
      store.count(File, { kind: 'SCENE', exists: true, folderId: null }),
      store.count(StoredProblem, { stage: 'RESOLVE' }),
      store.count(Directory, { error: { present: true } }),
      store.group(Directory, { by: [], where: { ignoredScenes: { gt: 0 } }, sum: 'ignoredScenes' }),
      store.count(File, {
        folderId: null,
        extension: 'ifl',
        exists: false,
        has: related(File, 'nameKey', { exists: true }, 'nameKey'),
      }),
      filesInNamedFolders(store),
    ]);

  const counted: [code: string, count: number, noun: string, text: string][] = [
    ['UNREADABLE_SCENES', unreadable, 'file', 'could not be read, and may use any file'],
    [
      'PARTIAL_SCENES',
      partial,
      'file',
      'could be read only in part, and may use more than is known',
    ],
    ['PENDING_SCENES', waiting, 'scene', 'must still be read or resolved by an index run'],
    [
      'OUTSIDE_SCENES',
      outside,
      'scene',
      'that others load from outside the indexed folders went unread',
    ],
    [
      'RESOLVING_PROBLEMS',
      lists,
      'problem',
      'with project files or image lists may hide where paths lead',
    ],
    [
      'UNREAD_IMAGE_LISTS',
      unread,
      'image list',
      'that scenes miss may be in the index under another path, where the images count as unused',
    ],
    ['NAMED_FOLDERS', named, 'file', 'may be used through a folder that a scene names'],
    ['UNREADABLE_DIRECTORIES', closed, 'folder', 'could not be listed in full'],
    [
      'IGNORED_SCENES',
      ignored?.sum ?? 0,
      'scene',
      'that an ignore pattern keeps out may use any file',
    ],
  ];
  return [
    ...(folders.length === 0
      ? [{ code: 'NOTHING_INDEXED', message: 'No folder has been indexed.' }]
      : []),
    ...folders.flatMap(({ path, error, unfinished }) => {
      if (error)
        return [
          {
            code: 'FOLDER_UNREACHABLE',
            message: `${path} could not be reached by the last index run: ${error}.`,
          },
        ];
      return unfinished
        ? [{ code: 'INDEX_UNFINISHED', message: `An index run of ${path} has not finished.` }]
        : [];
    }),
    ...counted
      .filter(([, count]) => count > 0)
      .map(([code, count, noun, text]) => ({ code, message: `${quantity(count, noun)} ${text}.` })),
  ];
}

/** A path to a folder, as that of a simulation cache, does not say which of its files are read. */
async function filesInNamedFolders(store: GraphStore): Promise<number> {
  const folders = await store.find(File, {
    where: { folderId: null, exists: true, size: null, has: related(DependsOn, 'toId') },
    limit: MAX_NAMED_FOLDERS,
  });
  if (folders.length === 0) return 0;
  const or = folders.map(({ pathKey }) => ({ pathKey: { prefix: childPrefix(pathKey) } }));
  return store.count(File, { folderId: { present: true }, or });
}
