import type { Traversal } from '../rules.ts';
import type { Edge, Step } from '../step.ts';
import { ANYWHERE, brings, isItem, NOWHERE, OPENED, OVERLAY, waysIn, type Way } from './ways.ts';

/** How the search got to a file: going up, with what holds the subject there; going down, with a take. */
interface Arrival<E> {
  state: string;
  step: Step<E> | null;
}

interface Crossing<E> {
  edge: E;
  way: Way;
}

/**
 * `searchFrom` for what ends up in the open scene. A file may be entered again with other objects,
 * so each way of an edge waits at its file until an arrival fits it. It adds to `passed` each edge
 * that it crosses.
 */
export function* searchShown<E extends Edge>(
  starts: readonly string[],
  { direction, maxDepth, shown }: Traversal,
  passed?: Set<E>,
): Generator<string[], Map<string, Step<E>>, Iterable<E>> {
  const upward = direction === 'dependents';
  const loneStart = new Set(starts).size === 1 ? starts[0] : undefined;
  const reached = new Map<string, Step<E>>();
  const waiting = new Map<string, Crossing<E>[]>();
  const first = { state: upward ? (shown?.from ?? ANYWHERE) : OPENED, step: null };
  let arrivals = new Map<string, Arrival<E>[]>(starts.map((id) => [id, [first]]));

  const fits = ({ edge, way }: Crossing<E>, state: string) =>
    upward
      ? brings(way.take, state)
      : (state === OPENED || edge.activeNested) && brings(state, way.holders);

  for (let depth = 1; arrivals.size > 0 && depth <= (maxDepth ?? Infinity); depth++) {
    const fresh = [...arrivals.keys()].filter((id) => !waiting.has(id));
    for (const id of fresh) waiting.set(id, []);
    for (const edge of fresh.length > 0 ? yield fresh : []) {
      const crossings = edge.active ? waiting.get(upward ? edge.toId : edge.fromId) : undefined;
      for (const way of waysIn(edge.shownBy)) crossings?.push({ edge, way });
    }

    const next = new Map<string, Arrival<E>[]>();
    const cross = ({ edge, way }: Crossing<E>, previous: Step<E> | null) => {
      const far = upward ? edge.fromId : edge.toId;
      const step = { depth, edge, previous };
      const breaks = shown?.breaksItems && depth === 1 && isItem(way.take);
      const counts = !upward || breaks || brings(OPENED, way.holders);
      const goesOn =
        !upward || (edge.activeNested && way.holders !== NOWHERE && way.holders !== OVERLAY);
      if (counts || goesOn) passed?.add(edge);
      if (counts && far !== loneStart && !reached.has(far)) reached.set(far, step);
      if (!goesOn || waiting.get(far)?.length === 0) return;

      const arrival = { state: upward ? way.holders : way.take, step };
      const others = next.get(far);
      if (!others) next.set(far, [arrival]);
      else if (others.at(-1)?.state !== arrival.state) others.push(arrival);
    };
    for (const [id, here] of arrivals) {
      const left = waiting.get(id)?.filter((crossing) => {
        const arrival = here.find(({ state }) => fits(crossing, state));
        if (arrival) cross(crossing, arrival.step);
        return !arrival;
      });
      waiting.set(id, left ?? []);
    }
    arrivals = next;
  }
  return reached;
}
