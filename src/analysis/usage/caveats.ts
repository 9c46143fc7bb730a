import { imageFormat } from '../../formats/image/index.ts';
import { isReadByCurrentReader } from '../../formats/reader-version.ts';
import { takenBy } from '../../graph/model/file-rows.ts';
import {
  DependsOn,
  File,
  Problem as StoredProblem,
  type FileRow,
} from '../../graph/model/files.ts';
import { Directory, Folder, type DirectoryRow, type FolderRow } from '../../graph/model/folders.ts';
import { related, type Where } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import type { Problem } from '../../maxfile/problem.ts';
import { isInsideByAnyPath } from '../../paths/drives.ts';
import { machineDrives } from '../../paths/windows/machine-drives.ts';
import { quantity } from '../../text/quantity.ts';

/** Something that could not be looked into at all, and so may use any file. */
export interface Doubt extends Problem {
  /** The first file that it is about. */
  example: Pick<FileRow, 'id' | 'path'> | null;
  /** Where it can be narrowed to some files. */
  concerns?: (file: FileRow) => boolean;
}

const NAMED = 3;
const UNREADABLE = { readState: { in: ['UNREADABLE', 'STALE'] } } as const;
const PENDING = { in: ['READ', 'RESOLVE'] } as const;
const hasProblem = (...codes: string[]) =>
  related(StoredProblem, 'fileId', { code: { in: codes } });

type FileDoubt = [code: string, noun: string, text: string, where: Where<FileRow>];

const fileDoubts = (folderIds: string[]): FileDoubt[] => [
  ['UNREADABLE_SCENES', 'file', 'could not be read, and may use any file', UNREADABLE],
  [
    'PARTIAL_SCENES',
    'file',
    'could be read only in part, and may use any file',
    { coverage: 'UNREAD', kind: 'SCENE', not: UNREADABLE },
  ],
  [
    'UNREADABLE_DOCUMENTS',
    'document',
    'could not be read, and may use any file',
    { coverage: 'UNREAD', kind: 'ASSET' },
  ],
  [
    'PENDING_SCENES',
    'scene',
    'must still be read or resolved by an index run',
    {
      kind: 'SCENE',
      // Any folder or none: spelt out, since the index of pending work begins with the folder.
      or: [{ in: folderIds }, null].map((folderId) => ({ folderId, pending: PENDING })),
      not: UNREADABLE,
    },
  ],
  [
    'OUTSIDE_SCENES',
    'scene',
    'that others load from outside the indexed folders went unread',
    { kind: 'SCENE', exists: true, folderId: null, has: related(DependsOn, 'toId') },
  ],
  [
    'RESOLVING_PROBLEMS',
    'scene',
    'may use any file, through an image list that could not be followed',
    { has: hasProblem('IFL_UNREADABLE', 'IFL_TOO_LARGE', 'IFL_PARTIAL') },
  ],
];

/** Every reason why any file might have users that the index does not know. */
export async function libraryDoubts(store: GraphStore): Promise<Doubt[]> {
  const folders = await store.find(Folder, { order: ['path'] });
  const folderIds = folders.map(({ id }) => id);
  const pendingDocuments: Where<FileRow> = {
    folderId: { in: folderIds },
    pending: PENDING,
    // Asking for assets would have the store go through all of them, by the index of kinds.
    not: { or: [{ kind: 'SCENE' }, takenBy([imageFormat]), { coverage: 'UNREAD' }] },
  };
  const doubts = await Promise.all([
    ...fileDoubts(folderIds).map(([code, noun, text, where]) =>
      fileDoubt(store, code, noun, text, where),
    ),
    fileDoubt(
      store,
      'PENDING_DOCUMENTS',
      'document',
      'must still be read or resolved by an index run',
      pendingDocuments,
    ),
    directoryDoubt(
      store,
      'FOLDER_AWAY',
      'folder',
      'may be a share that is not mounted, and may have changed',
      { error: { present: true }, away: true },
    ),
    directoryDoubt(store, 'UNREADABLE_DIRECTORIES', 'folder', 'could not be listed in full', {
      error: { present: true },
      not: { away: true },
    }),
    ignoredScenes(store),
    assumedCodePages(store),
  ]);
  return [
    ...[...folderProblems(folders), ...indexedTwice(folders)].map((problem) => ({
      ...problem,
      example: null,
    })),
    ...doubts.flat(),
  ];
}

/** Those that concern every file. Empty means that only a file's own evidence counts. */
export async function libraryCaveats(store: GraphStore): Promise<Problem[]> {
  return caveatsAmong(await libraryDoubts(store));
}

export function caveatsAmong(doubts: readonly Doubt[]): Problem[] {
  return doubts.filter(({ concerns }) => !concerns).map(({ code, message }) => ({ code, message }));
}

function folderProblems(folders: readonly FolderRow[]): Problem[] {
  if (folders.length === 0)
    return [{ code: 'NOTHING_INDEXED', message: 'No folder has been indexed.' }];
  return folders.flatMap((folder) => {
    const { path, error, unfinished } = folder;
    if (error)
      return {
        code: 'FOLDER_UNREACHABLE',
        message: `${path} could not be reached by the last index run: ${error}.`,
      };
    if (unfinished)
      return { code: 'INDEX_UNFINISHED', message: `An index run of ${path} has not finished.` };
    if (isReadByCurrentReader(folder)) return [];
    return {
      code: 'INDEX_OUTDATED',
      message: `${path} was read by an older scenetrace, which finds less. Run \`scenetrace index\`.`,
    };
  });
}

/** As when a drive was mapped after both were indexed. A user is then found for one row of two. */
function indexedTwice(folders: readonly FolderRow[]): Problem[] {
  const drives = machineDrives();
  const holds = (outer: FolderRow, inner: FolderRow) =>
    outer !== inner && isInsideByAnyPath(outer.path, inner.path, drives);
  return folders.flatMap((inner) => {
    const outer = folders.find(
      (each) => holds(each, inner) && (each.path < inner.path || !holds(inner, each)),
    );
    if (!outer) return [];
    const message = `${inner.path} is also indexed through ${outer.path}. Take it out with \`scenetrace forget\`.`;
    return { code: 'FOLDER_OVERLAP', message };
  });
}

async function fileDoubt(
  store: GraphStore,
  code: string,
  noun: string,
  text: string,
  where: Where<FileRow>,
): Promise<Doubt[]> {
  const count = await store.count(File, where);
  if (count === 0) return [];
  const files = await store.find(File, { where, order: ['path'], limit: NAMED });
  return [
    {
      code,
      message: `${quantity(count, noun)} ${text}: ${listed(files, count)}.`,
      example: files[0] ?? null,
    },
  ];
}

async function directoryDoubt(
  store: GraphStore,
  code: string,
  noun: string,
  text: string,
  where: Where<DirectoryRow>,
): Promise<Doubt[]> {
  const count = await store.count(Directory, where);
  if (count === 0) return [];
  const some = await store.find(Directory, { where, order: ['path'], limit: NAMED });
  return [
    { code, message: `${quantity(count, noun)} ${text}: ${listed(some, count)}.`, example: null },
  ];
}

async function ignoredScenes(store: GraphStore): Promise<Doubt[]> {
  const where = { ignoredScenes: { gt: 0 } };
  const [all] = await store.group(Directory, { by: [], where, sum: 'ignoredScenes' });
  if (!all?.sum) return [];
  const some = await store.find(Directory, { where, order: ['path'], limit: NAMED });
  const message = `${quantity(all.sum, 'scene')} that an ignore pattern keeps out may use any file: in ${listed(some, all.count)}.`;
  return [{ code: 'IGNORED_SCENES', message, example: null }];
}

/** A wrong code page garbles only the letters past ASCII. */
async function assumedCodePages(store: GraphStore): Promise<Doubt[]> {
  const text = 'had text in an unknown code page, so a name with accents may have been misread';
  const doubts = await fileDoubt(store, 'CODE_PAGE_ASSUMED', 'file', text, {
    has: hasProblem('CODE_PAGE_ASSUMED'),
  });
  return doubts.map((doubt) => ({ ...doubt, concerns: ({ name }) => /[^ -~]/.test(name) }));
}

export function listed(some: readonly { path: string }[], count: number): string {
  return (
    some.map(({ path }) => path).join(', ') +
    (count > some.length ? ` and ${count - some.length} more` : '')
  );
}
