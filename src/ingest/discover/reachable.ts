import { readdir } from 'node:fs/promises';
import { ScenetraceError } from '../../errors.ts';
import { File } from '../../graph/model/files.ts';
import type { FolderRow } from '../../graph/model/folders.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import type { Disk } from '../../paths/disk.ts';
import { causeOf } from '../../paths/listing.ts';

/** Why an indexed folder cannot be trusted to show its files now, or null when it can. */
export async function whyUnreachable(store: GraphStore, folder: FolderRow): Promise<string | null> {
  try {
    if ((await readdir(folder.path)).length > 0) return null;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code === 'ENOENT' ? 'it does not exist' : causeOf(error);
  }
  const known = await store.find(File, { where: { folderId: folder.id }, limit: 1 });
  return known.length > 0 ? 'it is empty, as the mount point of an unmounted share is' : null;
}

/** For a path at which the disk found no folder. */
export function whyNoFolder({ entries, obstacles }: Awaited<ReturnType<Disk['find']>>): string {
  if (entries[0]) return 'it is a file, not a folder';
  return obstacles[0]?.replace(/\.$/, '') ?? 'it does not exist';
}

export function unreachableError(path: string, cause: string, indexed: boolean): ScenetraceError {
  const kept = indexed ? ' Its graph is kept; `scenetrace forget` removes it.' : '';
  return new ScenetraceError('FOLDER_UNREACHABLE', `Cannot index ${path}: ${cause}.${kept}`);
}
