import { constants } from 'node:fs';
import fs from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { parentOf } from '../../paths/local-path.ts';
import { codeOf, Refusal } from '../types.ts';
import { unlessUnsupported } from './unsupported.ts';

/** On Windows a virus scanner or an indexer holds a new file for a moment. */
const RENAME_PAUSES_MS = process.platform === 'win32' ? [50, 100, 200, 400, 800, 1600] : [];

/** A copy that can be written, sharing its blocks with the original where the disk can. */
export async function copyForWriting(from: string, to: string): Promise<void> {
  await fs.copyFile(from, to, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
  await unlessUnsupported(fs.chmod(to, 0o600));
}

export function rename(from: string, to: string, check: () => Promise<void>): Promise<void> {
  return withRetries(() => fs.rename(from, to), check);
}

/** `check` runs before each try, since whoever holds the file may be saving it. */
export async function withRetries(change: () => Promise<void>, check: () => Promise<void>) {
  for (let tries = 0; ; tries++) {
    await check();
    try {
      return await change();
    } catch (error) {
      const pause = RENAME_PAUSES_MS[tries];
      if (!pause || !['EPERM', 'EBUSY', 'EACCES'].includes(codeOf(error) ?? '')) throw error;
      await sleep(pause);
    }
  }
}

/** Unlike a rename, a link fails where the name is taken. */
export async function placeNew(from: string, to: string): Promise<void> {
  try {
    await fs.link(from, to);
  } catch {
    // FAT and some shares have no links.
    await rename(from, to, () => checkFree(to));
  }
}

export async function checkFree(path: string): Promise<void> {
  try {
    await fs.lstat(path);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return;
    throw error;
  }
  throw new Refusal(`${path} already exists, and is never overwritten.`);
}

export async function makeFolders(folder: string): Promise<void> {
  // Windows refuses to make a drive's root, although it is there.
  if (folder === parentOf(folder)) return;
  const first = await fs.mkdir(folder, { recursive: true });
  if (first === undefined) return;
  // A folder that root makes in somebody's project would be closed to them.
  const owner = process.getuid?.() === 0 ? await fs.stat(parentOf(first)) : null;
  for (let at = folder; at.length >= first.length && at !== parentOf(at); at = parentOf(at)) {
    // A share may refuse even root, and then has given the folder an owner of its own.
    if (owner) await fs.chown(at, owner.uid, owner.gid).catch(() => {});
    await flushFolder(parentOf(at));
  }
}

/** Makes a rename outlast a power cut. Windows has no such call. */
export async function flushFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const folder = await fs.open(path, 'r');
  try {
    await unlessUnsupported(folder.sync());
  } finally {
    await folder.close();
  }
}
