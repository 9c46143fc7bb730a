import { getHeapStatistics, setFlagsFromString } from 'node:v8';

const MAX_HEAP_SHARE = 0.7;
/** Without this margin, a heap just under the limit would be collected at every look. */
const SHARE_AFTER_COLLECTING = 0.85;

/** For the whole process. V8 would let garbage grow to several times what is held. */
export function collectGarbageSooner(): void {
  setFlagsFromString('--heap-growing-percent=50');
}

export function isHeapNearlyFull(): boolean {
  const heap = getHeapStatistics();
  return heap.used_heap_size >= heap.heap_size_limit * MAX_HEAP_SHARE;
}

/** Whether this process needs more than that for its objects and buffers. Garbage does not count. */
export function holdsMoreThan(megabytes: number): boolean {
  const share = () => {
    const heap = getHeapStatistics();
    return (heap.used_heap_size + heap.external_memory) / (megabytes * 1e6);
  };
  if (share() < 1) return false;
  globalThis.gc?.();
  return share() > SHARE_AFTER_COLLECTING;
}
