const sortedKeys = new WeakMap<ReadonlyMap<string, unknown>, string[]>();

/**
 * The keys that fit a pattern, sorted. Only those that begin with `start` are tried, so many
 * patterns do not each cost a pass over many names. The map must not change any more.
 */
export function matchingKeys(
  map: ReadonlyMap<string, unknown>,
  pattern: RegExp,
  start: string,
): string[] {
  let keys = sortedKeys.get(map);
  if (!keys) sortedKeys.set(map, (keys = [...map.keys()].sort()));
  let low = 0;
  for (let high = keys.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((keys[middle] as string) < start) low = middle + 1;
    else high = middle;
  }
  const found: string[] = [];
  for (let key; (key = keys[low++])?.startsWith(start);) if (pattern.test(key)) found.push(key);
  return found;
}
