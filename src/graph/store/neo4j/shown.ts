import { DependsOn, File } from '../../model/files.ts';
import { Reference } from '../../model/references.ts';
import type { Traversal } from '../../traversal/rules.ts';
import { searchFrom } from '../../traversal/search.ts';
import { WHOLE_SCENE } from '../../traversal/shown/ways.ts';
import type { Edge, Step } from '../../traversal/step.ts';
import { bound } from './expansion.ts';
import { byId, nodePattern, quoted } from './patterns.ts';
import type { Read } from './reader.ts';
import { Statement } from './statement.ts';

/** For each file, the far ends of its whole scenes, and its other edges. */
type Around = [
  id: string,
  wholeScenes: string[],
  others: [end: string, activeNested: boolean, shownBy: string | null][],
][];

/**
 * The search for what is shown compares the ways of neighbouring edges, which Cypher's search cannot.
 * So it runs here, over the edges that load. With `atOnce` those come in one statement, and
 * otherwise a level at a time.
 */
export async function searchShownIn(
  read: Read,
  starts: readonly string[],
  rules: Traversal,
  atOnce: boolean,
): Promise<Map<string, Step<Edge>>> {
  const edges = new Map<string, Edge[]>();
  const fetch = async (ids: readonly string[], maxDepth: number | null) => {
    for (const [id, wholeScenes, others] of await read<Around>(
      around(ids, { ...rules, maxDepth }),
    )) {
      const edge = (end: string, nested: boolean, shownBy: string | null): Edge => {
        const [fromId, toId] = rules.direction === 'dependents' ? [end, id] : [id, end];
        return { fromId, toId, nested, active: true, activeNested: nested, shownBy };
      };
      edges.set(id, [
        ...wholeScenes.map((end) => edge(end, true, WHOLE_SCENE)),
        ...others.map((other) => edge(...other)),
      ]);
    }
  };
  if (atOnce) await fetch(starts, rules.maxDepth);

  const search = searchFrom<Edge>(starts, rules);
  let state = search.next([]);
  while (!state.done) {
    if (!atOnce) await fetch(state.value, 1);
    state = search.next(state.value.flatMap((id) => edges.get(id) ?? []));
  }
  return state.value;
}

function around(ids: readonly string[], { direction, maxDepth }: Traversal) {
  const statement = new Statement();
  const step = (edge: string) => (direction === 'dependents' ? `<-[${edge}]-` : `-[${edge}]->`);
  const type = `:${quoted(DependsOn.name)}`;
  const isUsual = 'edge.wholeScene = true AND edge.activeNested';
  return statement.with(`MATCH ${nodePattern('start', File.name)} ${byId('start', File.name)}
    WHERE start.id IN ${statement.bindList(ids)}
    MATCH (start)${step(`${type}*0..${bound(maxDepth, 1)}`)}(near)
    WITH DISTINCT near
    MATCH (near)${step(`edge${type}`)}(far) WHERE edge.active
    WITH near, collect(CASE WHEN ${isUsual} THEN far.id END) AS wholeScenes,
      collect(CASE WHEN ${isUsual} THEN null ELSE [far.id, edge.activeNested, coalesce(edge.shortWays, head(COLLECT {
        MATCH ${nodePattern('reference', Reference.name)} ${byId('reference', Reference.name)}
        WHERE reference.id = edge.sourceId RETURN reference.shownBy
      }))] END) AS others
    RETURN collect([near.id, wholeScenes, others]) AS result`);
}
