import fs from 'node:fs/promises';
import { hash } from 'node:crypto';
import { hashFile } from '../../paths/hash-file.ts';
import { codeOf } from '../types.ts';

/** A plan reads a file whole up to this size. A library of larger ones would take hours. */
export const MAX_PLAN_READ_BYTES = 64 * 2 ** 20;

/** The same for a file that only moves, and so need never be read. */
export const MAX_MOVE_READ_BYTES = 16 * 2 ** 10;

/** What tells whether a file is still the one that was planned with: its hash, or size and time. */
export async function fingerprintOf(path: string, maxRead = MAX_PLAN_READ_BYTES): Promise<string> {
  const { size, mtimeMs } = await fs.stat(path);
  if (size > maxRead) return `${size}@${Math.floor(mtimeMs)}`;
  return size > MAX_MOVE_READ_BYTES ? hashFile(path) : hashBytes(await fs.readFile(path));
}

export async function hasFingerprint(path: string, wanted: string | null, knownHash?: string) {
  if (wanted?.includes('@')) return wanted === (await fingerprintOf(path, -1));
  return wanted === (knownHash ?? (await fingerprintOf(path)));
}

export async function hashIfPresent(path: string): Promise<string | null> {
  try {
    return await hashFile(path);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return null;
    throw error;
  }
}

export function hashBytes(bytes: Uint8Array): string {
  return hash('sha256', bytes);
}
