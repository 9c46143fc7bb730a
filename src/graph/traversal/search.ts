import { flagsAt, type Traversal } from './rules.ts';
import { searchShown } from './shown/search.ts';
import type { Edge, Step } from './step.ts';

/**
 * Breadth-first search: yields the files whose edges it needs, a level at a time, and returns each
 * reached file once, nearest first. A lone start is never among the results; one of several is,
 * where a chain leads to it. A generator, so that blocking and awaiting callers can share it.
 */
export function* searchFrom<E extends Edge>(
  starts: readonly string[],
  traversal: Traversal,
): Generator<string[], Map<string, Step<E>>, Iterable<E>> {
  if (traversal.shown) return yield* searchShown<E>(starts, traversal);
  const { direction, maxDepth } = traversal;
  const upward = direction === 'dependents';
  const reached = new Map<string, Step<E>>();
  const expanded = new Set(starts);
  const loneStart = expanded.size === 1 ? starts[0] : undefined;
  let frontier = new Map<string, Step<E> | null>(starts.map((id) => [id, null]));

  for (let depth = 1; frontier.size > 0 && depth <= (maxDepth ?? Infinity); depth++) {
    const next = new Map<string, Step<E>>();
    const flags = flagsAt(traversal, depth);
    for (const edge of yield [...frontier.keys()]) {
      if (flags.reaches && !edge[flags.reaches]) continue;
      const goesOn = !flags.goesOn || edge[flags.goesOn];

      const far = upward ? edge.fromId : edge.toId;
      const isNew = far !== loneStart && !reached.has(far);
      const expands = goesOn && !expanded.has(far);
      if (!isNew && !expands) continue;

      const step = {
        depth,
        edge,
        previous: frontier.get(upward ? edge.toId : edge.fromId) ?? null,
      };
      if (isNew) reached.set(far, step);
      if (expands) {
        expanded.add(far);
        next.set(far, step);
      }
    }
    frontier = next;
  }
  return reached;
}

/** The field of an edge that holds the file which the search is at. */
export function nearEnd({ direction }: Pick<Traversal, 'direction'>): 'toId' | 'fromId' {
  return direction === 'dependents' ? 'toId' : 'fromId';
}
