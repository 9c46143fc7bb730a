import { fold } from '../../../text/fold.ts';
import { storedName } from '../../../paths/stored-path.ts';

/** What history needs of a reference. */
export interface Use {
  type: string;
  storedPath: string;
  assetId: string | null;
}

/** Added without `from`, removed without `to`, and repathed with both. */
export interface Difference {
  from: Use | null;
  to: Use | null;
}

const byPath = ({ type, storedPath }: Use) => `${fold(type)}\0${storedPath}`;
const bySpelling = (use: Use) => fold(byPath(use)).replaceAll('\\', '/');
const byAssetId = ({ assetId }: Use) => assetId;
export const byName = ({ type, storedPath }: Use) => fold(`${type}\0${storedName(storedPath)}`);

/**
 * What changed between two readings of a scene. A path that both have is no change, whatever its
 * record. The rest are paired by asset id, then by spelling, then by file name.
 */
export function compareUses(before: readonly Use[], after: readonly Use[]): Difference[] {
  const [old, now] = [distinct(before), distinct(after)];
  const gone = new Set([...old].flatMap(([key, use]) => (now.has(key) ? [] : [use])));
  const come = [...now].flatMap(([key, use]) => (old.has(key) ? [] : [use]));

  const origins = new Map<Use, Use>();
  for (const keyOf of [byAssetId, bySpelling, byName]) {
    const sources = unambiguous([...gone], keyOf);
    const open = come.filter((use) => !origins.has(use));
    for (const [key, to] of unambiguous(open, keyOf)) {
      const from = sources.get(key);
      if (!from) continue;
      origins.set(to, from);
      gone.delete(from);
    }
  }
  return [
    ...come.map((to) => ({ from: origins.get(to) ?? null, to })),
    ...[...gone].map((from) => ({ from, to: null })),
  ];
}

function distinct(uses: readonly Use[]): Map<string, Use> {
  return new Map(uses.map((use) => [byPath(use), use]));
}

/** By key, without the keys that several share. */
function unambiguous(uses: readonly Use[], keyOf: (use: Use) => string | null): Map<string, Use> {
  const found = new Map<string, Use>();
  const seen = new Set<string>();
  for (const use of uses) {
    const key = keyOf(use);
    if (key === null) continue;
    if (seen.has(key)) found.delete(key);
    else found.set(key, use);
    seen.add(key);
  }
  return found;
}
