import { int } from 'neo4j-driver';
import { DependsOn, File } from '../../model/files.ts';
import type { ReachPage, ReachQuery } from '../store.ts';
import { nearEnd, searchFrom } from '../../traversal/search.ts';
import type { Edge } from '../../traversal/step.ts';
import { toPredicate } from '../../query/where.ts';
import { expansion } from './expansion.ts';
import { byId, nodePattern, nodeRow, OURS, valueOf, valuesOf } from './patterns.ts';
import type { Read } from './reader.ts';
import { condition, select } from './selection.ts';
import { searchShownIn } from './shown.ts';
import { Statement, type Cypher } from './statement.ts';
import { rowReader } from './values.ts';

/** Neo4j searches from each start on its own. Past this many, one search by levels is less work. */
export const MOST_STARTS = 8;

type Pages = [index: number, total: number, bytes: number, items: [number, unknown[]][]][];

const toFile = rowReader(File);

export async function reach(
  read: Read,
  starts: readonly (readonly string[])[],
  query: ReachQuery,
): Promise<ReachPage[]> {
  const pages: ReachPage[] = starts.map(() => ({ items: [], total: 0, bytes: 0 }));
  if ((query.maxDepth ?? 1) < 1) return pages;

  const totals = new Map<number, number>();
  const sets = starts.map((ids, index): [number, string[]] => [index, [...new Set(ids)]]);
  const isFew = (ids: string[]) => ids.length <= MOST_STARTS;
  const inCypher = sets.filter(([, ids]) => ids.length > 0 && isFew(ids) && !query.shown);
  const results = inCypher.length > 0 ? await read<Pages>(reachStatement(inCypher, query)) : [];

  const listed: [number, unknown[]][] = [];
  for (const [index, ids] of sets.filter((set) => set[1].length > 0 && !inCypher.includes(set))) {
    const reached = query.shown
      ? await searchShownIn(read, ids, query, isFew(ids))
      : await searchByLevels(read, ids, query);
    const depths = [...reached].map(([id, { depth }]): [string, number] => [id, depth]);
    if (!query.where && !query.withBytes) totals.set(index, depths.length);
    listed.push([index, totals.has(index) ? neededFor(query, depths) : depths]);
  }
  if (listed.length > 0)
    results.push(...(await read<Pages>(pagesStatement(listed, LISTED, query))));

  for (const [index, total, bytes, rows] of results) {
    const items = rows.map(([depth, values]) => ({ file: toFile(values), depth }));
    pages[index] = { items, total: totals.get(index) ?? total, bytes };
  }
  return pages;
}

/** Of files by depth, the levels from which an unfiltered page can come. */
function neededFor({ after, limit }: ReachQuery, depths: [string, number][]) {
  const from = after?.depth ?? 0;
  const last = depths.filter(([, depth]) => depth > from)[limit - 1]?.[1] ?? Infinity;
  return limit === 0 ? [] : depths.filter(([, depth]) => depth >= from && depth <= last);
}

/** All of these searches in one statement. */
export function reachStatement(sets: [index: number, ids: string[]][], query: ReachQuery): Cypher {
  const several = sets.some(([, ids]) => ids.length > 1);
  return pagesStatement(sets, expansion(query, several), query);
}

/** `search` leads from `ids` to files. They are kept by level, so a page reads few of their paths. */
function pagesStatement(sets: [number, unknown[]][], search: string, query: ReachQuery): Cypher {
  const statement = new Statement();
  const file = nodeRow(File, 'file');
  const afterDepth = statement.bind(int(query.after?.depth ?? 0));
  const afterPath = statement.bind(query.after?.path ?? '');

  return statement.with(`UNWIND ${statement.bind(sets)} AS entry
    WITH entry[0] AS index, entry[1] AS ids
    CALL (ids) {
      ${search}
      WHERE file:${OURS} AND ${condition(statement, toPredicate(File, query.where), file)}
      WITH depth, collect(file) AS files, sum(${query.withBytes ? 'file.size' : 0}) AS bytes
      RETURN collect([depth, files]) AS levels, sum(size(files)) AS total, sum(bytes) AS bytes
    }
    CALL (levels) {
      UNWIND levels AS level
      WITH level[0] AS depth, level[1] AS files WHERE depth >= ${afterDepth}
      WITH depth, files ORDER BY depth
      UNWIND files AS file
      WITH depth, file WHERE depth > ${afterDepth} OR file.path > ${afterPath}
      WITH depth, file ORDER BY depth, file.path ${statement.paging('LIMIT', query.limit)}
      RETURN collect([depth, ${valuesOf(file)}]) AS items
    }
    RETURN collect([index, total, bytes, items]) AS result`);
}

/** For `ids` that are already the results: pairs of an id and its depth. */
const LISTED = `UNWIND ids AS pair
  MATCH ${nodePattern('file', File.name)} ${byId('file', File.name)} WHERE file.id = pair[0]
  WITH file, pair[1] AS depth`;

async function searchByLevels(read: Read, starts: string[], query: ReachQuery) {
  const search = searchFrom<Edge>(starts, query);
  let state = search.next([]);
  while (!state.done) {
    const statement = new Statement();
    const frontier = toPredicate(DependsOn, { [nearEnd(query)]: { in: state.value } });
    const { clauses, row } = select(statement, DependsOn, frontier);
    const values = ['fromId', 'toId', 'nested', 'active', 'activeNested'].map((field) =>
      valueOf(row, field),
    );
    const edges = await read<[string, string, boolean, boolean, boolean][]>(
      statement.with(`${clauses} RETURN collect([${values.join(', ')}]) AS result`),
    );
    state = search.next(
      edges.map(([fromId, toId, nested, active, activeNested]) => ({
        fromId,
        toId,
        nested,
        active,
        activeNested,
      })),
    );
  }
  return state.value;
}
