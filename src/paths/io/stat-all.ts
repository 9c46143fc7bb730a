import { statSync } from 'node:fs';
import { callDisk } from './call-disk.ts';
import { nullIfAbsent } from './calls.ts';
import { isSlow, noteWait } from './pace.ts';
import { statusOf, type Status } from '../../formats/file-status.ts';

const CACHED_MS = 0.04;
const SLACK_MS = 0.2;
const LONGEST_BLOCK_MS = 10;
const PATHS_PER_CALL = 32;
const PATHS_PER_LOOK = 8;

/**
 * Null for each file that is gone. Blocking calls are several times cheaper while the system has
 * the answers at hand. Once they come slowly, as from a share, the rest are asked for all at once.
 */
export async function statAll(paths: readonly string[]): Promise<(Status | null)[]> {
  const found = isSlow() ? [] : statWhileQuick(paths);
  if (found.length === paths.length) return found;
  const rest: Promise<(Status | null)[]>[] = [];
  for (let at = found.length; at < paths.length; at += PATHS_PER_CALL) {
    const some = paths.slice(at, at + PATHS_PER_CALL);
    rest.push(callDisk('statAll', [some], some.length));
  }
  return found.concat((await Promise.all(rest)).flat());
}

function statWhileQuick(paths: readonly string[]): (Status | null)[] {
  const found: (Status | null)[] = [];
  const start = performance.now();
  for (const path of paths) {
    const { length } = found;
    // A share shows at the first call. Reading the clock is not free either.
    if (length === 1 || length % PATHS_PER_LOOK === PATHS_PER_LOOK - 1) {
      if (performance.now() - start > Math.min(SLACK_MS + length * CACHED_MS, LONGEST_BLOCK_MS))
        break;
    }
    try {
      found.push(statusOf(statSync(path)));
    } catch (error) {
      found.push(nullIfAbsent(error));
    }
  }
  noteWait(performance.now() - start, found.length);
  return found;
}
