import type { FileRow } from '../../graph/model/files.ts';
import type { Kind } from '../../graph/query/kind.ts';
import type { Where } from '../../graph/query/where.ts';
import { storedPatterns } from '../../graph/store/patterns.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { lazy } from '../../lazy.ts';
import { equivalentPaths } from '../../paths/drives.ts';
import { baseName, isInside, parentOf } from '../../paths/local-path.ts';
import { hasLiteralStem, isPattern, loosePatternOf } from '../../paths/tokens.ts';
import { machineDrives } from '../../paths/windows/machine-drives.ts';
import { fold } from '../../text/fold.ts';

interface Named {
  nameKey: string;
  patternKey: string | null;
}

/**
 * Finds the rows that give a file's name, or a pattern that fits it. `limit` is for each name. It
 * does not hold for patterns, as any one of their rows may be the only one that fits the folder.
 */
export function byName<R extends Named>(
  store: GraphStore,
  kind: Kind<R>,
  where: Where<R>,
  limit?: number,
) {
  const patterns = lazy(() => storedPatterns(store, kind, where));
  const rowsOf = async (keys: readonly string[], limit?: number) => {
    const distinct = [...new Set(keys)];
    const rows = await store.findEach(kind, 'nameKey', distinct, { where, limit });
    return new Map(distinct.map((key, index) => [key, rows[index] ?? []]));
  };
  return async (files: readonly FileRow[]): Promise<R[][]> => {
    const names = files.map(({ nameKey }) => nameKey);
    const fitting = names.map(await patterns());
    const [exact, loose] = await Promise.all([rowsOf(names, limit), rowsOf(fitting.flat())]);
    return names.map((name, index) => [
      ...(exact.get(name) ?? []),
      ...(fitting[index] ?? []).flatMap((key) => (key === name ? [] : (loose.get(key) ?? []))),
    ]);
  };
}

/**
 * A pattern such as `maps/<attr:skin>.png` fits files of any name. It is held to the last folder that
 * it gives by name, and to those that a search from its own file goes through.
 */
export function fitsFolder(storedPath: string, holderPath: string, file: FileRow): boolean {
  const [name = '', ...folders] = storedPath.split(/[\\/]+/).reverse();
  if (!isPattern(name) || hasLiteralStem(name)) return true;
  const at = folders.findIndex((each) => !isPattern(each) || hasLiteralStem(each));
  const folder = folders[at] ?? '';
  if (isInside(parentOf(holderPath), file.path) || /^\.*$|:$/.test(folder)) return true;
  // A placeholder may stand for several folders.
  const own = equivalentPaths(file.directory, machineDrives()).flatMap((directory) =>
    at === 0 ? baseName(directory) : directory.split('/'),
  );
  const pattern = loosePatternOf(folder);
  return own.some((each) => pattern.test(fold(each)));
}
