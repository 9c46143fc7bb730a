import type { DependsOnRow } from '../../graph/model/files.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import type { Traversal } from '../../graph/traversal/rules.ts';
import { searchFrom } from '../../graph/traversal/search.ts';
import type { Step } from '../../graph/traversal/step.ts';
import { edgesAt } from './edges.ts';

export interface ChainRequest {
  starts: readonly string[];
  fileId: string;
  depth: number;
}

/**
 * A shortest chain for each request, from the depending file down; empty where there is none any
 * more. All searches advance together, so the store is asked once a level. Requests that share
 * their `starts` array share one search.
 */
export async function shortestChains(
  store: GraphStore,
  requests: readonly ChainRequest[],
  traversal: Traversal,
): Promise<DependsOnRow[][]> {
  const depths = new Map<readonly string[], number>();
  for (const { starts, depth } of requests) {
    depths.set(starts, Math.max(depth, depths.get(starts) ?? 0));
  }

  const results = new Map<readonly string[], Map<string, Step<DependsOnRow>>>();
  const edges = new Map<string, DependsOnRow[]>();
  let running = [...depths].map(([starts, maxDepth]) => ({
    starts,
    search: searchFrom<DependsOnRow>(starts, { ...traversal, maxDepth }),
    frontier: [] as string[],
  }));

  while (running.length > 0) {
    running = running.filter((run) => {
      const state = run.search.next(run.frontier.flatMap((id) => edges.get(id) ?? []));
      if (state.done) results.set(run.starts, state.value);
      else run.frontier = state.value;
      return !state.done;
    });
    const needed = [...new Set(running.flatMap((run) => run.frontier))].filter(
      (id) => !edges.has(id),
    );
    if (needed.length === 0) continue;
    const found = await edgesAt(store, needed, traversal);
    needed.forEach((id, index) => edges.set(id, found[index] ?? []));
  }

  return requests.map(({ starts, fileId }) => {
    const chain: DependsOnRow[] = [];
    for (let step = results.get(starts)?.get(fileId) ?? null; step; step = step.previous) {
      chain.push(step.edge);
    }
    return traversal.direction === 'dependents' ? chain : chain.reverse();
  });
}
