import { DependsOn, File, type FileRow } from '../../graph/model/files.ts';
import { scan } from '../../graph/store/scan.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { traversal } from '../../graph/traversal/rules.ts';

/** Groups of scenes that load each other, each by path, the groups by their first path. */
export async function findCycles(store: GraphStore, activeOnly = false): Promise<FileRow[][]> {
  const groups = cyclicGroups(await sceneGraph(store, activeOnly));
  if (groups.length === 0) return [];

  const groupOf = new Map(groups.flatMap((ids) => ids.map((id) => [id, ids] as const)));
  const scenes = await store.find(File, {
    where: { id: { in: [...groupOf.keys()] } },
    order: ['path'],
  });
  const cycles = new Map<unknown, FileRow[]>();
  for (const scene of scenes) append(cycles, groupOf.get(scene.id), scene);
  return [...cycles.values()];
}

/** For each scene, the scenes that it loads wherever it is itself loaded. */
export async function sceneGraph(
  store: GraphStore,
  activeOnly = false,
): Promise<Map<string, string[]>> {
  const where = { toScene: true, [traversal('dependencies', { activeOnly }).rest]: true };
  const loads = new Map<string, string[]>();
  for await (const edges of scan(store, DependsOn, { where }, 100_000)) {
    for (const { fromId, toId } of edges) append(loads, fromId, toId);
  }
  return loads;
}

/** Tarjan's strongly connected components that hold a cycle; a loop, since chains may be long. */
export function cyclicGroups(loads: ReadonlyMap<string, readonly string[]>): string[][] {
  interface Visit {
    id: string;
    order: number;
    lowest: number;
    nextEdge: number;
    open: boolean;
  }
  const visits = new Map<string, Visit>();
  const unassigned: Visit[] = [];
  const path: Visit[] = [];
  const groups: string[][] = [];

  const enter = (id: string) => {
    const visit = { id, order: visits.size, lowest: visits.size, nextEdge: 0, open: true };
    visits.set(id, visit);
    unassigned.push(visit);
    path.push(visit);
  };

  for (const root of loads.keys()) {
    if (!visits.has(root)) enter(root);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const targets = loads.get(visit.id) ?? [];
      const target = targets[visit.nextEdge++];
      if (target !== undefined) {
        const seen = visits.get(target);
        if (!seen) enter(target);
        else if (seen.open) visit.lowest = Math.min(visit.lowest, seen.order);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.lowest = Math.min(parent.lowest, visit.lowest);
      if (visit.lowest !== visit.order) continue;

      const members = unassigned.splice(unassigned.lastIndexOf(visit));
      for (const member of members) member.open = false;
      if (members.length > 1 || targets.includes(visit.id))
        groups.push(members.map(({ id }) => id));
    }
  }
  return groups;
}

function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
