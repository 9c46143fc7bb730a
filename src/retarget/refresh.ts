import { ScenetraceError } from '../errors.ts';
import type { FolderRow } from '../graph/model/folders.ts';
import type { Indexer } from '../ingest/pipeline/indexer.ts';
import { isInside } from '../paths/local-path.ts';

/** Indexes again those of the paths that lie in an indexed folder which can be reached. */
export async function refreshIndexed(
  indexer: Indexer,
  folders: readonly FolderRow[],
  paths: readonly string[],
): Promise<void> {
  for (const folder of folders) {
    const inside = [...new Set(paths)].filter((path) => isInside(folder.path, path));
    if (inside.length === 0) continue;
    try {
      await indexer.refresh(inside);
    } catch (error) {
      // The indexer has marked the folder, so every answer carries a caveat about it.
      if (!(error instanceof ScenetraceError) || error.code !== 'FOLDER_UNREACHABLE') throw error;
    }
  }
}
