import { DependsOn, File, type FileRow } from '../../model/files.ts';
import type { ReachPage, ReachQuery } from '../store.ts';
import { flagsAt } from '../../traversal/rules.ts';
import { nearEnd } from '../../traversal/search.ts';
import { toPredicate, type Where } from '../../query/where.ts';

import type { Connection } from './connection.ts';
import { Packs } from './packs/packs.ts';
import { shownLevels } from './shown.ts';
import { columnsOf, quoted, rowReader } from './tables.ts';

const toFile = rowReader(File);
const FILE_COLUMNS = columnsOf(File, 't');

export function reachFrom(
  connection: Connection,
  starts: readonly string[],
  query: ReachQuery,
): ReachPage {
  const levels = (query.shown ? shownLevels : levelsFrom)(connection, starts, query);
  const items = pageOf(connection, levels, query);
  if (!query.where && !query.withBytes) {
    return { items, total: levels.reduce((sum, ids) => sum + ids.length, 0), bytes: 0 };
  }
  const { from, parameters } = among(connection, levels, query.where);
  const [total, bytes] =
    connection.rows(`SELECT count(*), total(t.size) ${from}`, parameters)[0] ?? [];
  return { items, total: Number(total), bytes: query.withBytes ? Number(bytes) : 0 };
}

/**
 * The ids that `searchFrom` reaches, by depth. It keeps no chains, so no edge has to become an
 * object. A level can be empty, where only known files were passed.
 */
function levelsFrom(connection: Connection, starts: readonly string[], query: ReachQuery) {
  const expanded = new Set(starts);
  const reached = new Set(expanded.size === 1 ? starts : []);
  const levels: string[][] = [];
  let frontier = [...expanded];
  while (frontier.length > 0 && levels.length + 1 <= (query.maxDepth ?? Infinity)) {
    const [onward = [], last = []] = farEnds(connection, frontier, query, levels.length + 1);
    levels.push([...addNew(reached, onward), ...addNew(reached, last)]);
    frontier = addNew(expanded, onward);
  }
  return levels;
}

/** Those from which the search goes on, and those at which it ends. */
function farEnds(connection: Connection, ids: string[], query: ReachQuery, depth: number) {
  const { reaches, goesOn } = flagsAt(query, depth);
  const has = (flag: string | null) => (flag ? `e.${quoted(flag)}` : 'true');
  const near = nearEnd(query);
  const far = `json_group_array(e.${near === 'toId' ? 'fromId' : 'toId'})`;
  const [lists = []] = connection.rows(
    `SELECT ${far} FILTER (WHERE ${has(goesOn)}), ${far} FILTER (WHERE NOT ${has(goesOn)})
    FROM json_each(@ids) ids CROSS JOIN ${quoted(DependsOn.name)} e ON e.${near} = ids.value
    WHERE ${has(reaches)}`,
    { ids: JSON.stringify(ids) },
  );
  return lists.map((list) => JSON.parse(list as string) as string[]);
}

function addNew(set: Set<string>, ids: readonly string[]): string[] {
  return ids.filter((id) => set.size < set.add(id).size);
}

function pageOf(connection: Connection, levels: string[][], { after, where, limit }: ReachQuery) {
  const items: ReachPage['items'] = [];
  let next = Math.max(0, (after?.depth ?? 0) - 1);
  while (next < levels.length && items.length < limit) {
    const first = next;
    const path = after?.depth === first + 1 ? { gt: after.path } : undefined;
    // As many levels at once as may be needed, but the cursor's level on its own.
    let room = limit - items.length;
    do room -= levels[next++]?.length ?? 0;
    while (!path && room > 0 && next < levels.length);

    const { from, parameters } = among(connection, levels.slice(first, next), {
      and: [where],
      path,
    });
    const rows = connection.rows(
      `SELECT ${FILE_COLUMNS}, page.level FROM (
        SELECT t.id, levels.key AS level ${from} ORDER BY level, t.path LIMIT CAST(@limit AS INTEGER)
      ) page CROSS JOIN ${quoted(File.name)} t ON t.id = page.id ORDER BY page.level, t.path`,
      { ...parameters, limit: limit - items.length },
    );
    for (const row of rows)
      items.push({ file: toFile(row), depth: first + 1 + Number(row.at(-1)) });
  }
  return items;
}

function among(connection: Connection, levels: readonly string[][], where?: Where<FileRow>) {
  const conditions = Packs.of(connection).conditions();
  const from = `FROM json_each(${conditions.bind(JSON.stringify(levels))}) levels
    CROSS JOIN json_each(levels.value) ids CROSS JOIN ${quoted(File.name)} t ON t.id = ids.value
    WHERE ${conditions.sql(toPredicate(File, where), 't', true)}`;
  return { from, parameters: conditions.parameters };
}
