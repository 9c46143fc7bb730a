import { historyEntry, recordEntries, removeHistories } from '../../../graph/history/entries.ts';
import { CheckOut } from '../../../graph/model/check-outs.ts';
import { File, type FileRow } from '../../../graph/model/files.ts';
import type { FolderRow } from '../../../graph/model/folders.ts';
import { FileHistory } from '../../../graph/model/history.ts';
import { put, type Change } from '../../../graph/query/change.ts';
import { linked, related } from '../../../graph/query/where.ts';
import type { GraphStore } from '../../../graph/store/store.ts';
import { childPrefix } from '../../../paths/local-path.ts';
import { digest } from '../../../text/digest.ts';
import { parked, pastOf } from './past.ts';

const DELETED_KEPT_MS = 365 * 24 * 60 * 60_000;

/** Notes that these files are gone. It belongs in the write that takes their facts away. */
export async function historyOfDepartures(
  store: GraphStore,
  files: readonly FileRow[],
): Promise<Change[]> {
  const scenes = files.filter(({ kind }) => kind === 'SCENE');
  const leaving = [...(await pastOf(store, scenes)).values()].filter(
    ({ history }) => history.firstIndexedMs !== null && history.deletedMs === null,
  );
  if (leaving.length === 0) return [];
  const rows = leaving.map((past) => ({ ...parked(past), deletedMs: Date.now() }));
  // Two indexers that see one deletion arrive at one id, and the first one's rows stand.
  const entries = leaving.map(({ history }) =>
    historyEntry(history, 'DELETED', { id: `h${digest(`${history.id}${history.writtenMs}`)}` }),
  );
  return [
    put(FileHistory, rows, { deletedMs: { present: true } }),
    ...(await recordEntries(store, entries)),
  ];
}

/** Of the folder's files, those that its links bring in and those that were deleted from it. */
export function forgetHistories(store: GraphStore, folder: FolderRow): Promise<void> {
  return removeHistories(store, {
    or: [
      { path: { prefix: childPrefix(folder.path) } },
      { has: linked('id', File, { folderId: folder.id }) },
    ],
  });
}

/** Without this, temporary scenes would make the history grow for ever. */
export function expireDeleted(store: GraphStore): Promise<void> {
  return removeHistories(store, {
    deletedMs: { lt: Date.now() - DELETED_KEPT_MS },
    not: { has: related(CheckOut, 'fileId') },
  });
}
