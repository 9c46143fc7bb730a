// On one volume a file moves by getting a second name and losing its first. No data is copied.
import type { Stats } from 'node:fs';
import fs from 'node:fs/promises';
import { hashFile } from '../../paths/hash-file.ts';
import { codeOf, Refusal } from '../types.ts';
import { checkFree, rename, withRetries } from './durable.ts';
import { withLock } from './lock.ts';

/** Null when nothing has the name. A link is not followed. */
export async function entryAt(path: string): Promise<Stats | null> {
  try {
    return await fs.lstat(path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '')) return null;
    throw error;
  }
}

/** Where the disk makes no hard link, the file is renamed, and so loses its old name at once. */
export async function addName(
  from: string,
  to: string,
): Promise<'linked' | 'renamed' | 'other volume'> {
  try {
    await fs.link(from, to);
    return 'linked';
  } catch (error) {
    if (codeOf(error) === 'EXDEV') return 'other volume';
  }
  try {
    await renameToFree(from, to);
    return 'renamed';
  } catch (error) {
    if (codeOf(error) === 'EXDEV') return 'other volume';
    throw error;
  }
}

/** A rename would overwrite, so the lock keeps other processes off the name. */
export function renameToFree(from: string, to: string): Promise<void> {
  return withLock(to, () => rename(from, to, () => checkFree(to)));
}

/** Never takes a file's last name: `kept` must be the same file. */
export function dropName(path: string, kept: string): Promise<void> {
  return withRetries(
    () => fs.unlink(path),
    async () => {
      if (await areSameFile(path, kept)) return;
      throw new Refusal(`${path} and ${kept} are no longer the same file, so both are kept.`);
    },
  );
}

/** Some shares number each name of a file differently. Only then is the content compared. */
export async function areSameFile(a: string, b: string): Promise<boolean> {
  const [one, other] = await Promise.all([
    fs.lstat(a, { bigint: true }),
    fs.lstat(b, { bigint: true }),
  ]);
  if (!one.isFile() || !other.isFile() || one.size !== other.size) return false;
  if (one.ino !== 0n && one.ino === other.ino && one.dev === other.dev) return true;
  return (await hashFile(a)) === (await hashFile(b));
}
