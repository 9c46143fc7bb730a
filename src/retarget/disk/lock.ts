import fs from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { statIfPresent } from '../../ingest/discover/listing.ts';
import { baseName, joinPath, parentOf } from '../../paths/local-path.ts';
import { digest } from '../../text/digest.ts';
import { fold } from '../../text/fold.ts';
import { codeOf, Failure, Refusal } from '../types.ts';
import { HEARTBEAT_MS, isGone, newOwner, retire } from './owner.ts';

export const LOCK_PREFIX = '._scenetrace-';
const WAIT_MS = 3000;
/** Windows keeps a deleted folder until its last handle closes, and denies access meanwhile. */
const BEING_DELETED = ['EPERM', 'EBUSY'];

/**
 * Runs `work` as the only writer of a file, among all processes on all machines.
 *
 * The lock is a folder beside the file. Each contender makes a folder of its own in it and then
 * looks for others, so of two at least one sees the other. `work` gets that folder for its
 * temporary file. Breaking a lock removes the folder, so an owner that was wrongly taken for dead
 * has nothing left to rename over the file.
 */
export async function withLock<T>(path: string, work: (scratch: string) => Promise<T>): Promise<T> {
  const lock = lockOf(path);
  const owner = newOwner();
  const scratch = `${lock}/${owner}`;
  const heartbeat = setInterval(() => void beat(scratch), HEARTBEAT_MS).unref();
  try {
    const deadline = performance.now() + WAIT_MS;
    const isLate = () => performance.now() > deadline;
    const unlessPassing = (error: unknown) => {
      if (isLate() || !BEING_DELETED.includes(codeOf(error) ?? '')) throw error;
      return false;
    };
    while (!(await claim(lock, owner).catch(unlessPassing))) {
      await removeTree(scratch).catch(unlessPassing);
      if (isLate()) {
        throw new Failure(`Another scenetrace process is writing the file; its lock is ${lock}.`);
      }
      await sleep(10 + Math.random() * 90);
    }
    return await work(scratch);
  } finally {
    clearInterval(heartbeat);
    // What cannot be removed now is stale to whoever comes next.
    await removeTree(scratch).catch(() => {});
    await fs.rmdir(lock).catch(() => {});
    retire(owner);
  }
}

/** Removes what a killed process left beside a file. */
export async function clearStaleLock(path: string): Promise<void> {
  if (await statIfPresent(lockOf(path))) await withLock(path, async () => {});
}

/** Short, so that it fits wherever the file's own name does. The walk skips names with `._`. */
export function lockOf(path: string): string {
  return joinPath(parentOf(path), LOCK_PREFIX + digest(fold(baseName(path))).slice(0, 12));
}

async function claim(lock: string, owner: string): Promise<boolean> {
  const { mode } = await fs.stat(parentOf(lock));
  try {
    await makeFolder(lock, mode);
    if (!(await fs.lstat(lock)).isDirectory()) {
      throw new Refusal(`${lock} is in the way of the file's lock.`);
    }
    await makeFolder(`${lock}/${owner}`, mode);
  } catch (error) {
    // The last owner removed the lock between the two.
    if (codeOf(error) === 'ENOENT') return false;
    throw error;
  }
  // Both times come from the file server's clock, so ours need not agree with it.
  const now = (await fs.stat(`${lock}/${owner}`)).mtimeMs;
  for (const other of await fs.readdir(lock)) {
    const stats = other === owner ? null : await statIfPresent(`${lock}/${other}`);
    if (!stats) continue;
    if (stats.isDirectory() && !isGone(other, now - stats.mtimeMs)) return false;
    await removeTree(`${lock}/${other}`);
  }
  return true;
}

/** As open as the folder around it, so that whoever may write the file may break a stale lock. */
async function makeFolder(path: string, mode: number): Promise<void> {
  try {
    await fs.mkdir(path);
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return;
    throw error;
  }
  await fs.chmod(path, mode & 0o7777).catch(() => {});
}

/** Changing what a folder holds makes the server set its time. */
async function beat(scratch: string): Promise<void> {
  try {
    await fs.writeFile(`${scratch}/beat`, '');
    await fs.unlink(`${scratch}/beat`);
  } catch {
    // A lock that was broken shows at the rename.
  }
}

function removeTree(path: string): Promise<void> {
  return fs.rm(path, { recursive: true, force: true, maxRetries: 3 });
}
