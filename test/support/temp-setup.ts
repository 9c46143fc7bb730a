import { mkdtempSync, rmSync, statfsSync } from 'node:fs';

const IN_MEMORY = '/dev/shm';
/** A container has 64 MB there by default. */
const NEEDED_BYTES = 4 * 2 ** 30;

/**
 * Vitest's global setup. Both stores and every retarget wait for the disk at each write, so
 * temporary files go to memory where the system offers that and `TMPDIR` names no other place.
 */
export default function setup() {
  if (process.env.TMPDIR || process.platform !== 'linux') return;
  const folder = folderInMemory();
  if (!folder) return;
  process.env.TMPDIR = folder;
  return () => {
    delete process.env.TMPDIR;
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
}

function folderInMemory(): string | null {
  try {
    const { bavail, bsize } = statfsSync(IN_MEMORY);
    return bavail * bsize < NEEDED_BYTES ? null : mkdtempSync(`${IN_MEMORY}/scenetrace-tests-`);
  } catch {
    return null;
  }
}
