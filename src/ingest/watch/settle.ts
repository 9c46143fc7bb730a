import { setTimeout as sleep } from 'node:timers/promises';
import { File, type FileRow } from '../../graph/model/files.ts';
import { scan } from '../../graph/store/scan.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { statIfPresent } from '../discover/listing.ts';

/**
 * Those of a folder's unread files whose size or time, after a pause, is no longer what the walk
 * saw. No clock is compared with a file's time: a file server's may be minutes off.
 */
export async function stillBeingSaved(
  store: GraphStore,
  folderId: string,
  pauseMs: number,
  signal: AbortSignal,
): Promise<FileRow[]> {
  const where = { folderId, pending: 'READ' } as const;
  if ((await store.count(File, where)) === 0) return [];
  await sleep(pauseMs, undefined, { signal });

  const unsettled: FileRow[] = [];
  for await (const files of scan(store, File, { where, order: ['path'] })) {
    const moving = await Promise.all(files.map(hasMovedOn));
    unsettled.push(...files.filter((_, index) => moving[index]));
  }
  return unsettled;
}

async function hasMovedOn({ path, size, modifiedMs }: FileRow): Promise<boolean> {
  try {
    const now = await statIfPresent(path);
    return now?.size !== size || Math.floor(now.mtimeMs) !== modifiedMs;
  } catch {
    // Reading it will name the problem.
    return false;
  }
}
