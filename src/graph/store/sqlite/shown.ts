import { DependsOn } from '../../model/files.ts';
import { Reference } from '../../model/references.ts';
import type { Traversal } from '../../traversal/rules.ts';
import { nearEnd, searchFrom } from '../../traversal/search.ts';
import { WHOLE_SCENE } from '../../traversal/shown/ways.ts';
import { byDepth, type Edge } from '../../traversal/step.ts';
import type { Connection } from './connection.ts';
import { quoted } from './tables.ts';

/** The ids of the files that a search for what is shown reaches, by depth. */
export function shownLevels(connection: Connection, starts: readonly string[], rules: Traversal) {
  const search = searchFrom<Edge>(starts, rules);
  let state = search.next([]);
  while (!state.done) state = search.next(edgesAt(connection, state.value, rules));
  return byDepth(state.value);
}

/** Most edges between scenes are whole scenes, and for those no reference is read. */
function edgesAt(connection: Connection, ids: string[], rules: Traversal): Edge[] {
  const upward = nearEnd(rules) === 'toId';
  const isUsual = 'e.wholeScene AND e.activeNested';
  const far = `e.${upward ? 'fromId' : 'toId'}`;
  const [lists = []] = connection.rows(
    `SELECT json_group_array(ids.key) FILTER (WHERE ${isUsual}),
      json_group_array(${far}) FILTER (WHERE ${isUsual}),
      json_group_array(json_array(ids.key, ${far}, e.activeNested,
        coalesce(e.shortWays, (SELECT shownBy FROM ${quoted(Reference.name)} WHERE id = e.sourceId))
      )) FILTER (WHERE (${isUsual}) IS NOT TRUE)
    FROM json_each(@ids) ids CROSS JOIN ${quoted(DependsOn.name)} e ON e.${nearEnd(rules)} = ids.value
    WHERE e.active`,
    { ids: JSON.stringify(ids) },
  );
  const [positions, ends, others] = lists.map((list): unknown => JSON.parse(list as string)) as [
    number[],
    string[],
    [position: number, end: string, activeNested: number, shownBy: string | null][],
  ];
  const edge = (position: number, end: string, nested: boolean, shownBy: string | null): Edge => {
    const near = ids[position] ?? '';
    const [fromId, toId] = upward ? [end, near] : [near, end];
    return { fromId, toId, nested, active: true, activeNested: nested, shownBy };
  };
  return [
    ...ends.map((end, at) => edge(positions[at] ?? 0, end, true, WHOLE_SCENE)),
    ...others.map(([position, end, nested, shownBy]) => edge(position, end, nested === 1, shownBy)),
  ];
}
