import { ScenetraceError } from '../../errors.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import { fileRow } from '../../graph/model/file-rows.ts';
import { File } from '../../graph/model/files.ts';
import { put } from '../../graph/query/change.ts';
import { IN_MEMORY, openSqliteStore } from '../../graph/store/sqlite/open.ts';
import { registerFolder, type SettingsRequest } from '../../ingest/pipeline/folders.ts';
import { IndexRun } from '../../ingest/pipeline/index-run.ts';
import { Indexer } from '../../ingest/pipeline/indexer.ts';
import { readPending } from '../../ingest/pipeline/pending.ts';
import { ReaderPool } from '../../ingest/read/workers/pool.ts';
import { Disk } from '../../paths/disk.ts';
import { parentOf, toLocalPath } from '../../paths/local-path.ts';
import type { Services } from '../../resolvers/core/context.ts';

/** A store in memory with just this scene read and resolved, for one that is in no index. */
export async function loneScene(
  input: string,
  request: SettingsRequest,
): Promise<{ services: Services; path: string }> {
  const entry = await new Disk().locate(toLocalPath(input));
  if (entry?.kind !== 'file' || !isSceneName(entry.path)) {
    const cause = entry
      ? 'is not a .max, .maxc, .mat or .chr file'
      : 'is neither in the index nor on disk';
    throw new ScenetraceError('UNKNOWN_FILE', `${input} ${cause}.`);
  }
  const store = await openSqliteStore(IN_MEMORY);
  const folder = await registerFolder(store, parentOf(entry.path), request);
  await store.write([
    put(File, [{ ...fileRow(entry.path, entry), folderId: folder.id, pending: 'READ' }]),
  ]);

  const run = new IndexRun(store, folder, [folder], {});
  const pool = new ReaderPool({ workers: 0 });
  await readPending(run, pool, { folderId: folder.id });
  await readPending(run, pool, { folderId: null });
  return { services: { store, indexer: new Indexer(store, { workers: 0 }) }, path: entry.path };
}
