import type { Change } from '../../query/change.ts';
import type { AnyRow, Kind } from '../../query/kind.ts';
import {
  byId,
  isEnd,
  labelAt,
  linksOf,
  nodePattern,
  nodeRow,
  OURS,
  quoted,
  shortcutsOf,
  valueOf,
  type Row,
} from './patterns.ts';
import { conjuncts } from '../../query/where.ts';
import { condition } from './selection.ts';
import type { Statement } from './statement.ts';
import { rowWriter } from './values.ts';

type Insertion = Extract<Change, { rows: unknown }>;

// Both statements return how many of the rows name a node that does not exist.

export function addEdges(statement: Statement, change: Insertion): string {
  const { kind } = change;
  // Grouped by their start, which is then sent and looked up once.
  const fields = Object.keys(kind.fields).filter((field) => field !== 'fromId');
  const valuesOf = rowWriter(kind, fields);
  const groups = new Map<unknown, unknown[][]>();
  for (const row of change.rows) {
    if (!groups.get(row.fromId)?.push(valuesOf(row))) groups.set(row.fromId, [valuesOf(row)]);
  }
  const end = (field: string, id: string) => {
    const label = labelAt(kind, field) ?? '';
    return `MATCH ${nodePattern(field, label)} ${byId(field, label)} WHERE ${field}.id = ${id}`;
  };
  return `UNWIND ${statement.bindList([...groups])} AS edges ${end('fromId', 'edges[0]')}
    UNWIND edges[1] AS row WITH fromId, row ${end('toId', `row[${fields.indexOf('toId')}]`)}
    CREATE (fromId)-[:${quoted(kind.name)} ${properties(kind, fields)}]->(toId)
    WITH count(*) AS made RETURN ${statement.bind(change.rows.length)} - made`;
}

export function writeNodes(statement: Statement, change: Insertion): string {
  const { kind } = change;
  const row = nodeRow(kind, 'node');
  const labels = `${quoted(kind.name)}:${OURS}`;
  const unless = change.op === 'put' ? change.unless : null;
  const replaces = change.op === 'put' && (!unless || conjuncts(unless).length > 0);
  const clauses = [`UNWIND ${bindRows(statement, change)} AS row`];

  if (unless) {
    const stored = nodeRow(kind, 'stored');
    clauses.push(`OPTIONAL MATCH (stored:${labels}) ${byId('stored', kind.name)}
      WHERE stored.id = ${cell(kind, 'id')}
      WITH row, stored
      WHERE stored IS NULL OR ${condition(statement, { op: 'not', part: unless }, stored)}`);
  }
  clauses.push(
    replaces
      ? `MERGE (node:${labels} {id: ${cell(kind, 'id')}}) SET node += ${properties(kind)}`
      : `CREATE (node:${labels} ${properties(kind)})`,
    subLabelClauses(row, replaces),
    linkClauses(row, replaces),
  );
  return clauses.join('\n');
}

/** Joins the nodes that outlast one of this kind to those that have come since. */
export function rejoinStatements(target: Kind<unknown>, kinds: readonly Kind<unknown>[]): string[] {
  return kinds.flatMap((kind) =>
    shortcutsOf(kind)
      .filter(({ field, to }) => to === target.name && kind.fields[field]?.shortcut?.outlasts)
      .map(
        ({ field, to, arrow }) =>
          `MATCH ${nodePattern('node', kind.name)} WHERE NOT EXISTS { (node)${arrow()}() }
          CALL (node) {
            MATCH ${nodePattern('other', to)} ${byId('other', to)} WHERE other.id = node.${quoted(field)}
            CREATE (node)${arrow()}(other)
          }`,
      ),
  );
}

export function subLabelClauses(row: Row, replace: boolean): string {
  if (!row.kind.subLabels) return '';
  const { field, labels } = row.kind.subLabels;
  return Object.entries(labels)
    .flatMap(([value, label]) => {
      const applies = `coalesce(${valueOf(row, field)} = ${JSON.stringify(value)}, false)`;
      const target = `${row.name}:${quoted(label)}`;
      const removal = replace ? [when(`NOT ${applies}`, `REMOVE ${target}`)] : [];
      return [when(applies, `SET ${target}`), ...removal];
    })
    .join('\n');
}

function linkClauses(row: Row, replace: boolean): string {
  const required = linksOf(row.kind);
  const links = [...required, ...shortcutsOf(row.kind)];
  if (links.length === 0) return 'RETURN 0 * count(*)';

  const parts = links.map((link, index) => {
    const [other, id] = [`other${index}`, valueOf(row, link.field)];
    return {
      unlink: `CALL (node) { MATCH (node)${link.arrow('old')}${nodePattern('', link.to)} DELETE old }`,
      find: `OPTIONAL MATCH ${nodePattern(other, link.to)} ${byId(other, link.to)} WHERE ${other}.id = ${id}`,
      create: when(`${other} IS NOT NULL`, `CREATE (node)${link.arrow()}(${other})`),
      broken: required.includes(link) ? `(${other} IS NULL AND ${id} IS NOT NULL)` : 'false',
    };
  });
  // All nodes come first, since one may link to another of the same step.
  return [
    'WITH collect(node) AS nodes UNWIND nodes AS node',
    ...(replace ? [...parts.map(({ unlink }) => unlink), 'WITH node'] : []),
    ...parts.map(({ find }) => find),
    ...parts.map(({ create }) => create),
    `RETURN count(CASE WHEN ${parts.map(({ broken }) => broken).join(' OR ')} THEN 1 END)`,
  ].join('\n');
}

function when(test: string, update: string): string {
  return `FOREACH (_ IN CASE WHEN ${test} THEN [1] ELSE [] END | ${update})`;
}

/** Rows travel as lists: the kind's fields in their order, then the copies. */
function bindRows(statement: Statement, { kind, rows }: Insertion): string {
  const valuesOf = rowWriter(kind, Object.keys(kind.fields));
  const copies = copiesOf(kind);
  const listOf = (row: AnyRow) => {
    const values = valuesOf(row);
    for (const { field, of } of copies) {
      const value = row[field] ?? null;
      values.push(value === null ? null : of(value));
    }
    return values;
  };
  return statement.bindList(rows.map(listOf));
}

function copiesOf(kind: Kind<unknown>) {
  return Object.entries(kind.fields).flatMap(([field, { copy }]) =>
    copy ? { field, ...copy } : [],
  );
}

function cell(kind: Kind<unknown>, field: string): string {
  return `row[${Object.keys(kind.fields).indexOf(field)}]`;
}

function properties(
  kind: Kind<unknown>,
  fields = [...Object.keys(kind.fields), ...copiesOf(kind).map(({ name }) => name)],
): string {
  const entries = fields
    .filter((field) => !isEnd(kind, field))
    .map((field) => `${quoted(field)}: row[${fields.indexOf(field)}]`);
  return `{${entries.join(', ')}}`;
}
