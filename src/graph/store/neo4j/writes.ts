import type { Change } from '../../query/change.ts';
import { ConflictError } from '../../../errors.ts';
import type { Kind } from '../../query/kind.ts';
import { addEdges, rejoinStatements, subLabelClauses, writeNodes } from './insertions.ts';
import { unpacked } from './packs.ts';
import { labelAt, linksOf, nodePattern, quoted, valueOf } from './patterns.ts';
import { isNever } from './predicates.ts';
import { select } from './selection.ts';
import { Statement, type Cypher } from './statement.ts';
import { rowWriter } from './values.ts';

/** A statement of a write. `check` gets its one value before the commit, and throws to undo all. */
export interface Step extends Cypher {
  check?(value: unknown): void;
}

/** Limits an update or a removal to some of its rows, and hears how many there were. */
export interface Portion {
  limit: number;
  onCount(count: number): void;
}

export function stepsOf(changes: readonly Change[], kinds: readonly Kind<unknown>[]): Step[] {
  const grown = new Set(
    changes.flatMap((each) => ('rows' in each && each.rows[0] ? each.kind : [])),
  );
  return [
    ...changes.flatMap(unpacked).flatMap((change) => stepOf(change, kinds) ?? []),
    ...[...grown]
      .flatMap((kind) => rejoinStatements(kind, kinds))
      .map((text) => ({ text, parameters: {} })),
  ];
}

/** Null for a change that cannot have any effect. */
export function stepOf(
  change: Change,
  kinds: readonly Kind<unknown>[],
  portion?: Portion,
): Step | null {
  const statement = new Statement();
  const { kind } = change;

  if (change.op === 'add' || change.op === 'put') {
    if (change.rows.length === 0) return null;
    const text =
      kind.shape === 'edge' ? addEdges(statement, change) : writeNodes(statement, change);
    return {
      // Its hints leave the planner no choice, so the growth of the graph is no reason to plan again.
      ...statement.with(`CYPHER replan=skip ${text}`),
      check: none(`${kind.name} rows name a node that is not there`),
    };
  }

  if (isNever(change.where) && (change.op !== 'expect' || change.count === 0)) return null;
  const { clauses: all, row } = select(statement, kind, change.where);
  const clauses = portion ? `${all} WITH * ${statement.paging('LIMIT', portion.limit)}` : all;
  const counted = (text: string): Step =>
    portion
      ? { ...statement.with(`${text} RETURN count(*)`), check: portion.onCount }
      : statement.with(text);

  if (change.op === 'expect') {
    const check = (count: number) => {
      if (count !== change.count) throw new ConflictError();
    };
    return { ...statement.with(`${clauses} RETURN count(*)`), check };
  }

  if (change.op === 'update') {
    const names = Object.keys(change.set);
    if (names.length === 0) return null;
    const values = rowWriter(kind, names)(change.set);
    const set = names.map((name, at) => `${valueOf(row, name)} = ${statement.bind(values[at])}`);
    const relabel = names.includes(kind.subLabels?.field ?? '') ? subLabelClauses(row, true) : '';
    return counted(`${clauses} SET ${set.join(', ')} ${relabel}`);
  }

  if (kind.shape === 'edge') return counted(`${clauses} DELETE ${row.name}`);
  // DETACH would silently drop a dependency that the caller forgot, so those are counted first.
  const held = pointersAt(kind, row.name, kinds).map((pattern) => `EXISTS { ${pattern} }`);
  const text = `${clauses}
    WITH collect(${row.name}) AS nodes, count(CASE WHEN ${held.join(' OR ') || 'false'} THEN 1 END) AS held
    FOREACH (node IN nodes | DETACH DELETE node)
    RETURN [held, size(nodes)]`;
  const check = ([held, removed]: [number, number]) => {
    none(`${kind.name} rows to remove are still pointed at`)(held);
    portion?.onCount(removed);
  };
  return { ...statement.with(text), check };
}

/** The patterns by which rows of other kinds point at the node `name`. */
function pointersAt(target: Kind<unknown>, name: string, kinds: readonly Kind<unknown>[]) {
  return kinds.flatMap((kind) => {
    if (kind.shape === 'node') {
      return linksOf(kind)
        .filter(({ to }) => to === target.name && kind.name !== target.name)
        .map((link) => `${nodePattern('', kind.name)}${link.arrow()}(${name})`);
    }
    const [from = '', to = ''] = [labelAt(kind, 'fromId'), labelAt(kind, 'toId')];
    const arrow = `-[:${quoted(kind.name)}]->`;
    return [
      ...(from === target.name ? [`(${name})${arrow}${nodePattern('', to)}`] : []),
      ...(to === target.name ? [`${nodePattern('', from)}${arrow}(${name})`] : []),
    ];
  });
}

function none(problem: string): (count: number) => void {
  return (count) => {
    if (count > 0) throw new Error(`${count} ${problem}`);
  };
}
