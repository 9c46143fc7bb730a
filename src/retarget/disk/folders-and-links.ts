import fs from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import { statIfPresent } from '../../ingest/discover/listing.ts';
import { Refusal } from '../types.ts';
import { accessOf, giveAccess } from './access/access.ts';
import { checkFree, rename } from './durable.ts';
import { withLock } from './lock.ts';
import { secondsOf } from './seal.ts';
import { unlessUnsupported } from './unsupported.ts';

/** An empty folder that appears at once with the access of `model`, as far as we may give that. */
export function makeFolderLike(model: string, path: string): Promise<void> {
  return withLock(path, async (scratch) => {
    const temporary = `${scratch}/new`;
    await fs.mkdir(temporary);
    const stats = await statIfPresent(model);
    const folder = await fs.open(temporary, 'r');
    try {
      if (stats) await giveAccess(folder, temporary, await accessOf(model, stats));
    } catch (error) {
      // Only an administrator could otherwise rename a colleague's folder.
      if (!(error instanceof Refusal)) throw error;
    } finally {
      await folder.close();
    }
    await rename(temporary, path, () => checkFree(path));
  });
}

/** A link to `target`, with the owner and the time of the link at `model`. */
export async function makeLinkLike(model: string, path: string, target: string): Promise<void> {
  const { uid, gid, mtimeMs } = await fs.lstat(model);
  // Windows has three kinds, and only a junction needs no privilege.
  const isFolder = (await fs.stat(model).catch(() => null))?.isDirectory();
  await fs.symlink(target, path, isFolder ? (isAbsolute(target) ? 'junction' : 'dir') : 'file');
  await unlessUnsupported(fs.lchown(path, uid, gid));
  await setModified(path, mtimeMs);
}

/** Of a folder, or of a link itself. */
export async function setModified(path: string, modifiedMs: number): Promise<void> {
  const { atime } = await fs.lstat(path);
  await unlessUnsupported(fs.lutimes(path, atime, secondsOf(modifiedMs)));
}
