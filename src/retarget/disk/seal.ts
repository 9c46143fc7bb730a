import type { Stats } from 'node:fs';
import fs from 'node:fs/promises';
import { giveAccess, offerOwnerAndMode, type Access } from './access/access.ts';
import { unlessUnsupported } from './unsupported.ts';

export interface Seal {
  original: Stats;
  /** What the copy must have. Null for a new file, which takes owner and mode where it can. */
  access: Access | null;
  /** Null leaves the time of writing. */
  modifiedMs: number | null;
}

/** Makes a finished copy ready to take its place, and flushes it. */
export async function seal(path: string, { original, access, modifiedMs }: Seal): Promise<void> {
  const file = await fs.open(path, 'r+');
  try {
    if (modifiedMs !== null) {
      await unlessUnsupported(file.utimes(original.atime, secondsOf(modifiedMs)));
    }
    await (access ? giveAccess(file, path, access) : offerOwnerAndMode(file, original));
    await file.sync();
  } finally {
    await file.close();
  }
}

/**
 * Node takes seconds as a float and cuts them to whole microseconds, so a time on a boundary can
 * fall into the millisecond before. The middle of the microsecond cannot. It is text because Node
 * takes a negative number for "now".
 */
export function secondsOf(ms: number): string {
  const whole = Math.floor(ms);
  // `mtimeMs` is a float too, and up to an eighth of a microsecond short.
  const microseconds = whole * 1000 + Math.floor((ms - whole) * 1000 + 0.125);
  return String((microseconds + 0.5) / 1e6);
}
