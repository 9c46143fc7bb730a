import DataLoader from 'dataloader';
import { shownEdges } from '../../analysis/dependencies/edges.ts';
import type { Changed } from '../../analysis/shown/changes.ts';
import { showingsOf, type Showing } from '../../analysis/shown/showings.ts';
import { lazy } from '../../lazy.ts';
import type { DependsOnRow, FileRow } from '../../graph/model/files.ts';
import type { ReachPage, ReachQuery } from '../../graph/store/store.ts';
import { shortestChains, type ChainRequest } from '../../analysis/dependencies/chains.ts';
import { traversal, type Traversal } from '../../graph/traversal/rules.ts';
import {
  badInput,
  pageOf,
  pageSize,
  readCursor,
  type Listing,
  type PageArgs,
} from '../core/paging.ts';
import type { Reader } from '../core/reader.ts';

export interface Reach {
  file: FileRow;
  depth: number;
  chain(): Promise<DependsOnRow[]>;
  showings(): Promise<Showing[]>;
}

export interface ReachListing extends Listing<Reach> {
  subjects: readonly FileRow[];
  direction: Traversal['direction'];
  /** The edges of all its chains, if it follows only what is shown. */
  shownEdges?: () => Promise<DependsOnRow[]>;
  /** What a traversal with the same rules reaches that fits `where`. */
  countOf(where: ReachQuery['where']): Promise<number>;
  /** The first few of those. */
  some(where: ReachQuery['where']): Promise<ReachPage>;
}

export interface ReachArgs extends PageArgs {
  activeOnly?: boolean | null;
  shownOnly?: boolean | null;
  maxDepth?: number | null;
  kind?: FileRow['kind'] | null;
  exists?: boolean | null;
}

export function reachListing(
  context: Reader,
  subjects: readonly FileRow[],
  direction: Traversal['direction'],
  args: ReachArgs,
  changed?: Changed,
): ReachListing {
  if ((args.maxDepth ?? 0) < 0)
    throw badInput(`\`maxDepth\` cannot be negative, but is ${args.maxDepth}.`);
  const rules = reachRules(direction, args, changed);
  const starts = subjects.map(({ id }) => id);
  const filter = { kind: args.kind ?? undefined, exists: args.exists ?? undefined };
  const where = Object.values(filter).some((value) => value !== undefined) ? filter : undefined;
  const position = readCursor(args, ['integer', 'text']);
  const after = position && { depth: Number(position[0]), path: String(position[1]) };
  const limit = pageSize(args) + 1;

  const chain = (request: ChainRequest) =>
    context.load.batched(['chains', rules], request, (requests) =>
      shortestChains(context.store, requests, rules),
    );
  const shown = showingLoader(
    context,
    starts,
    reachRules(direction, { ...args, shownOnly: true }, changed),
    changed,
  );
  let reached: Promise<ReachPage> | undefined;
  return {
    subjects,
    direction,
    shownEdges: rules.shown && shown.edges,
    async page() {
      const { items } = await (reached ??= loadReach(context, starts, {
        ...rules,
        where,
        after,
        limit,
      }));
      const reaches = items.map(({ file, depth }) => ({
        file,
        depth,
        chain: () => chain({ starts, fileId: file.id, depth }),
        showings: () => shown.showings(file.id),
      }));
      return pageOf(reaches, args, ({ file, depth }) => [depth, file.path]);
    },
    async count() {
      // Sibling fields start first, so that a page and its count cost one traversal.
      await Promise.resolve();
      return (await (reached ?? loadReach(context, starts, { ...rules, where, limit: 0 }))).total;
    },
    some: (where) => loadReach(context, starts, { ...rules, where, limit: 3 }),
    countOf: async (where) =>
      (await loadReach(context, starts, { ...rules, where, limit: 0 })).total,
  };
}

function reachRules(
  direction: Traversal['direction'],
  args: ReachArgs,
  changed?: Changed,
): Traversal {
  if (!changed) return traversal(direction, args);
  const from = [...new Set(changed.origins.map(({ holders }) => holders))].join('');
  const shown = { from, breaksItems: changed.breaksItems };
  return { ...traversal(direction, { ...args, shownOnly: true }), shown };
}

/** One search, and one reading of the scenes' contents, for all the files of a listing. */
function showingLoader(
  { store }: Reader,
  starts: readonly string[],
  rules: Traversal,
  changed?: Changed,
) {
  const edges = lazy(() => shownEdges(store, starts, rules));
  const loader = new DataLoader(async (ids: readonly string[]) => {
    const requests = ids.map((id) =>
      rules.direction === 'dependents'
        ? { sceneId: id, targets: starts }
        : { sceneId: starts[0] ?? '', targets: [id] },
    );
    const scope = { edges: await edges(), origins: changed?.origins, maxDepth: rules.maxDepth };
    return showingsOf(store, requests, scope);
  });
  return { edges, showings: (fileId: string) => loader.load(fileId) };
}

export function loadReach(
  { load, store }: Reader,
  starts: readonly string[],
  query: ReachQuery,
): Promise<ReachPage> {
  return load.batched(['reach', query], starts, (all) => store.reach(all, query));
}
