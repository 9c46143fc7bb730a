import type { FileRow } from '../../../graph/model/files.ts';
import { Reference } from '../../../graph/model/references.ts';
import { FileHistory, type FileHistoryRow } from '../../../graph/model/history.ts';
import { findEachInSlices } from '../../../graph/store/memory.ts';
import type { GraphStore } from '../../../graph/store/store.ts';
import type { Use } from './compare.ts';

/** A file's history row, and the references that it had when it was last read. */
export interface Past {
  history: FileHistoryRow;
  uses: readonly Use[];
}

/** By file id. For files that were never read this is one lookup that finds nothing. */
export async function pastOf(
  store: GraphStore,
  files: readonly FileRow[],
): Promise<Map<string, Past>> {
  if (files.length === 0) return new Map();
  const histories = (
    await store.findEach(
      FileHistory,
      'id',
      files.map(({ id }) => id),
    )
  ).flat();
  if (histories.length === 0) return new Map();
  const ids = histories.map(({ id }) => id);
  const stored = await findEachInSlices(store, Reference, 'sceneId', ids, { order: ['position'] });
  return new Map(
    histories.map((history, index) => [
      history.id,
      { history, uses: history.parked ? parkedUses(history) : (stored[index] ?? []) },
    ]),
  );
}

/** Holds the references while the graph does not, for comparing with those that it returns with. */
export function parked({ history, uses }: Past): FileHistoryRow {
  return {
    ...history,
    writtenMs: Date.now(),
    parked: true,
    parkedTypes: uses.map(({ type }) => type),
    parkedPaths: uses.map(({ storedPath }) => storedPath),
    parkedAssetIds: uses.map(({ assetId }) => assetId ?? ''),
  };
}

function parkedUses({ parkedTypes, parkedPaths, parkedAssetIds }: FileHistoryRow): Use[] {
  return parkedPaths.map((storedPath, index) => ({
    type: parkedTypes[index] ?? '',
    storedPath,
    assetId: parkedAssetIds[index] || null,
  }));
}
