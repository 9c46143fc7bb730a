import fs from 'node:fs/promises';
import { hash } from 'node:crypto';
import { hashFile } from '../../paths/hash-file.ts';
import { codeOf } from '../types.ts';

/** A plan reads a file whole up to this size. A library of larger ones would take hours. */
export const MAX_PLAN_READ_BYTES = 64 * 2 ** 20;

/** What tells whether a file is still the one that was planned with. */
export async function fingerprintOf(path: string, knownHash?: string): Promise<string> {
  const { size, mtimeMs } = await fs.stat(path);
  if (size > MAX_PLAN_READ_BYTES) return `${size}@${Math.floor(mtimeMs)}`;
  return knownHash ?? hashFile(path);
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
