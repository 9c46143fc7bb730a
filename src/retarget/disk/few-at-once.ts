import pLimit from 'p-limit';

/** Enough to hide the round trips to a share, and few enough to leave files free to be opened. */
const AT_ONCE = 16;

/** Ends only when all the work has, also where some of it throws. */
export async function fewAtOnce<T, R>(
  items: readonly T[],
  work: (item: T) => Promise<R>,
  atOnce = AT_ONCE,
): Promise<R[]> {
  const limit = pLimit(atOnce);
  const results = items.map((item) => limit(work, item));
  await Promise.allSettled(results);
  return Promise.all(results);
}
