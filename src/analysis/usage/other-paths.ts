// A server may have two names, and a folder may be shared or lie in a DFS namespace. No table of
// drives tells that, so one file can have two rows: the walk's, and the one that a scene leads to.
import { DependsOn, File, type FileRow } from '../../graph/model/files.ts';
import { through } from '../../graph/query/query.ts';
import { related } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { childPrefix, rootOf } from '../../paths/local-path.ts';
import { evidenceBy, type EvidenceSource } from './evidence.ts';

const MAX_USERS = 20;

/** The users of what looks like the same file on another drive or share. */
export function usersByOtherPaths(store: GraphStore): EvidenceSource {
  return async (files) => {
    const onWindows = files.filter(({ exists, path }) => exists && rootOf(path) !== '/');
    if (onWindows.length === 0) return files.map(() => []);
    const names = [...new Set(onWindows.map(({ nameKey }) => nameKey))];
    const where = { exists: true, has: related(DependsOn, 'toId') };
    const found = await store.findEach(File, 'nameKey', names, { where, order: ['path'] });
    const byName = new Map(names.map((name, index) => [name, found[index] ?? []]));
    const alike = files.map((file) =>
      (byName.get(file.nameKey) ?? []).filter((other) => looksTheSame(file, other)),
    );
    const users = await store.findEach(
      File,
      through(DependsOn, 'toId', 'fromId'),
      alike.flat().map(({ id }) => id),
      { order: ['path'], limit: MAX_USERS },
    );
    return alike.map((others) =>
      others.flatMap(({ path }) => {
        const how = `uses ${path}, which may be this file: its folders, size and time are the same`;
        return (users.shift() ?? []).map((by) => evidenceBy('UNRESOLVED_PATH', by, path, how));
      }),
    );
  };
}

/** All that follows the root of one path is the end of the other. */
function looksTheSame(a: FileRow, b: FileRow): boolean {
  if (a.size === null || a.size !== b.size || a.modifiedMs !== b.modifiedMs) return false;
  const [rootA, rootB] = [rootOf(a.pathKey), rootOf(b.pathKey)];
  const tail = (path: string, root: string) => path.slice(childPrefix(root).length - 1);
  return (
    rootA !== rootB &&
    (a.pathKey.endsWith(tail(b.pathKey, rootB)) || b.pathKey.endsWith(tail(a.pathKey, rootA)))
  );
}
