import { DependsOn, type DependsOnRow } from '../../graph/model/files.ts';
import { Reference } from '../../graph/model/references.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import type { Traversal } from '../../graph/traversal/rules.ts';
import { nearEnd } from '../../graph/traversal/search.ts';
import { searchShown } from '../../graph/traversal/shown/search.ts';
import { WHOLE_SCENE } from '../../graph/traversal/shown/ways.ts';
import type { Edge } from '../../graph/traversal/step.ts';

export type SearchedEdge = DependsOnRow & Edge;

/** For each file, the edges by which a search goes on from it, with all that the search needs. */
export async function edgesAt(
  store: GraphStore,
  ids: readonly string[],
  rules: Traversal,
): Promise<SearchedEdge[][]> {
  const lists = await store.findEach(DependsOn, nearEnd(rules), ids);
  if (!rules.shown) return lists;
  const sourceIds = lists
    .flat()
    .flatMap((edge) => (edge.wholeScene || edge.shortWays !== null ? [] : edge.sourceId));
  const references = await store.findEach(Reference, 'id', [...new Set(sourceIds)]);
  const ways = new Map(references.flat().map(({ id, shownBy }) => [id, shownBy]));
  return lists.map((edges) =>
    edges.map((edge) => ({
      ...edge,
      shownBy: edge.wholeScene ? WHOLE_SCENE : (edge.shortWays ?? ways.get(edge.sourceId) ?? null),
    })),
  );
}

/** Every edge of every chain that shows a start, or that a start shows. */
export async function shownEdges(
  store: GraphStore,
  starts: readonly string[],
  rules: Traversal,
): Promise<SearchedEdge[]> {
  const passed = new Set<SearchedEdge>();
  const search = searchShown(starts, rules, passed);
  for (let state = search.next([]); !state.done;)
    state = search.next((await edgesAt(store, state.value, rules)).flat());
  return [...passed];
}
