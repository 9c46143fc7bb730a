import type { FileRow } from '../../graph/model/files.ts';
import { filesById } from '../../graph/store/scan.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { flagsAt, type Traversal } from '../../graph/traversal/rules.ts';
import { brings, OPENED, waysIn } from '../../graph/traversal/shown/ways.ts';
import { edgesAt, type SearchedEdge } from './edges.ts';

const MAX_USERS = 1_000_000;

export interface UserOfMany {
  file: FileRow;
  depth: number;
  /** It is itself one of the files. */
  inside: boolean;
  /** Those of the files that its own paths lead to. */
  uses: FileRow[];
}

/** What uses any of these files: those outside them first, then by depth and path. */
export async function usersOfMany(
  store: GraphStore,
  files: readonly FileRow[],
  rules: Traversal,
): Promise<UserOfMany[]> {
  if (rules.maxDepth === 0) return [];
  const ids = files.map(({ id }) => id);
  const flag = flagsAt(rules, 1).reaches;
  const counts = (edge: SearchedEdge) =>
    (!flag || edge[flag]) && waysIn(edge.shownBy).some(({ holders }) => brings(OPENED, holders));
  const [edges, [page]] = await Promise.all([
    edgesAt(store, ids, rules),
    store.reach([ids], { ...rules, limit: MAX_USERS }),
  ]);
  const direct = new Map<string, Set<FileRow>>();
  files.forEach((file, index) => {
    for (const { fromId } of edges[index]?.filter(counts) ?? [])
      direct.set(fromId, (direct.get(fromId) ?? new Set<FileRow>()).add(file));
  });
  const own = new Set(ids);
  const reached = [
    ...[...(await filesById(store, [...direct.keys()])).values()].map((file) => ({
      file,
      depth: 1,
    })),
    ...(page?.items ?? []).filter(({ file }) => !direct.has(file.id)),
  ];
  return reached
    .map(({ file, depth }) => ({
      ...{ file, depth, inside: own.has(file.id) },
      uses: [...(direct.get(file.id) ?? [])],
    }))
    .sort(
      (a, b) =>
        Number(a.inside) - Number(b.inside) ||
        a.depth - b.depth ||
        (a.file.path < b.file.path ? -1 : 1),
    );
}
