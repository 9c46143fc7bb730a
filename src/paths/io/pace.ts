// Whether this thread is working on a slow disk, told from how long it has waited for answers.

/** A cached answer takes a few microseconds, and one from a server a hundred or more. */
const CACHED_MS = 0.05;
const CACHED_BYTES_PER_MS = 500_000;
/** About what it costs to start the helper. */
const PATIENCE_MS = 30;
/** One long wait may be the scheduler's or the garbage collector's doing. */
const LONGEST_COUNTED_MS = 5;
/** After this, the disk gets another chance. */
const SLOW_FOR_MS = 5000;

let overdueMs = 0;
let slowUntil = -Infinity;

export function isSlow(): boolean {
  return performance.now() < slowUntil;
}

/** The thread could do nothing for `ms`, while so many calls moved so many bytes. */
export function noteWait(ms: number, calls: number, bytes = 0): void {
  const overdue = ms - calls * CACHED_MS - bytes / CACHED_BYTES_PER_MS;
  overdueMs = Math.max(0, overdueMs + Math.min(overdue, LONGEST_COUNTED_MS));
  if (overdueMs < PATIENCE_MS) return;
  overdueMs = PATIENCE_MS / 2;
  slowUntil = performance.now() + SLOW_FOR_MS;
}
