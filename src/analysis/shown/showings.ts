import type { AssetUseRow, SceneObjectRow } from '../../graph/model/contents/objects.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import type { Holding, Holdings } from '../../graph/traversal/shown/holdings.ts';
import {
  brings,
  eachHolder,
  isItem,
  OPENED,
  waysIn,
  type Take,
} from '../../graph/traversal/shown/ways.ts';
import type { SearchedEdge } from '../dependencies/edges.ts';
import { loadHoldings } from './load-holdings.ts';

/** One file on the way from what is shown up to the open scene. */
export interface ShowingStep extends Holding {
  fileId: string;
  /** The path by which it names the file below. Null in the scene of a changed object or material. */
  sourceId: string | null;
}

/** One object, or one other place, at which something shows in an open scene. */
export interface Showing {
  /** As the open scene has it: the XRef object, and not its source. */
  object: SceneObjectRow | undefined;
  /** The one nearest to what is shown. */
  use: AssetUseRow | undefined;
  /** A shortest chain, from what is shown upwards. */
  steps: ShowingStep[];
}

export interface ShowingRequest {
  sceneId: string;
  targets: readonly string[];
}

export interface ShowingScope {
  /** Those that a search has passed. */
  edges: readonly SearchedEdge[];
  /** What is asked about in the target, where that is not the whole file. */
  origins?: readonly Holding[];
  maxDepth: number | null;
}

/** For each request, where its scene shows the targets: nearest first, each object and map once. */
export async function showingsOf(
  store: GraphStore,
  requests: readonly ShowingRequest[],
  scope: ShowingScope,
): Promise<Showing[][]> {
  const up = edgesBy(scope.edges, 'toId');
  const leading = new Map<readonly string[], Map<string, SearchedEdge[]>>();
  const between = requests.map(({ sceneId, targets }) => {
    const down = leading.get(targets) ?? edgesBy(edgesFrom(targets, up, 'fromId'), 'fromId');
    leading.set(targets, down);
    return edgesFrom([sceneId], down, 'toId');
  });
  const holdings = await loadHoldings(
    store,
    between.flat().map(({ sourceId }) => sourceId),
  );
  const steps = new Map(
    [...new Set(between.flat())].map((edge) => [edge, stepsOf(edge, holdings)]),
  );
  return requests.map((request, at) =>
    descend(request, edgesBy(between[at] ?? [], 'fromId'), steps, scope),
  );
}

/** The steps let through just what the search did, also where the rows know less than its ways. */
function stepsOf({ fromId, sourceId, shownBy }: SearchedEdge, holdings: Holdings): ShowingStep[] {
  const known = holdings.of(sourceId) ?? [];
  const shown = known.filter(({ holders }) => brings(OPENED, holders));
  const told = new Set(known.map(({ take, holders }) => take + holders));
  const all = waysIn(shownBy).flatMap((way): Holding[] => {
    if (shownBy === null && shown.length > 0) return shown.map((each) => ({ ...each, ...way }));
    const holders = eachHolder(way.holders)
      .filter((holder) => !told.has(way.take + holder))
      .join('');
    return holders ? [{ take: way.take, holders }] : [];
  });
  return [...(shownBy === null ? [] : known), ...all].map((holding) => ({
    ...holding,
    fileId: fromId,
    sourceId,
  }));
}

interface Descent extends Showing {
  fileId: string;
  take: Take;
}

function descend(
  { sceneId, targets }: ShowingRequest,
  edges: ReadonlyMap<string, SearchedEdge[]>,
  steps: ReadonlyMap<SearchedEdge, ShowingStep[]>,
  { origins, maxDepth }: ShowingScope,
): Showing[] {
  const found = new Map<string, Showing>();
  const note = ({ object, use, steps }: Showing) => {
    // The lowest object stands for itself unless an XRef item above has taken it.
    const showing = { object: object ?? steps.find((step) => step.object)?.object, use, steps };
    const key = `${showing.object?.id} ${use?.id ?? steps[0]?.sourceId}`;
    if (!found.has(key)) found.set(key, showing);
  };
  const seen = new Set<string>();
  const queue: Descent[] = [
    { fileId: sceneId, take: OPENED, object: undefined, use: undefined, steps: [] },
  ];
  for (const at of queue) {
    if (at.steps.length >= (maxDepth ?? Infinity)) break;
    for (const edge of edges.get(at.fileId) ?? []) {
      if (at.take !== OPENED && !edge.activeNested) continue;
      for (const step of steps.get(edge) ?? []) {
        if (!brings(at.take, step.holders)) continue;
        const next = below(at, step, edge.toId);
        const key = `${edge.toId} ${next.take} ${step.object?.id} ${next.object?.id} ${next.use?.id}`;
        if (seen.size === seen.add(key).size) continue;
        queue.push(next);
        if (!targets.includes(edge.toId)) continue;
        if (!origins) note(next);
        for (const origin of origins?.filter(({ holders }) => brings(next.take, holders)) ?? [])
          note(below(next, { ...origin, fileId: edge.toId, sourceId: null }, edge.toId));
      }
    }
  }
  return [...found.values()];
}

function below(at: Descent, step: ShowingStep, fileId: string): Descent {
  return {
    fileId,
    take: step.take,
    object: at.object ?? (isItem(step.take) ? step.object : undefined),
    use: step.use ?? at.use,
    steps: [step, ...at.steps],
  };
}

function edgesBy(edges: readonly SearchedEdge[], end: 'fromId' | 'toId') {
  const lists = new Map<string, SearchedEdge[]>();
  for (const edge of edges) if (!lists.get(edge[end])?.push(edge)) lists.set(edge[end], [edge]);
  return lists;
}

/** The edges that lead on from some files, however far. */
function edgesFrom(
  starts: readonly string[],
  edges: ReadonlyMap<string, SearchedEdge[]>,
  farEnd: 'fromId' | 'toId',
): SearchedEdge[] {
  const found: SearchedEdge[] = [];
  const files = new Set(starts);
  for (const id of files) {
    for (const edge of edges.get(id) ?? []) {
      found.push(edge);
      files.add(edge[farEnd]);
    }
  }
  return found;
}
