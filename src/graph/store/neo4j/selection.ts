import type { Kind } from '../../query/kind.ts';
import { conjuncts, type Predicate, type Related } from '../../query/where.ts';
import { comparison } from './comparisons.ts';
import { fieldsToMention, indexFor } from './indexes.ts';
import {
  usingIndex,
  labelAt,
  linkAt,
  nodePattern,
  nodeRow,
  quoted,
  valueOf,
  type Row,
} from './patterns.ts';
import {
  drivingRelation,
  fieldsIn,
  followsRelationships,
  givenIndex,
  idCondition,
  isSelective,
  onlyIndex,
} from './predicates.ts';
import type { Statement } from './statement.ts';

/** Clauses that bind `row` to each matching row, once. */
export interface Selection {
  clauses: string;
  row: Row;
}

/** The value that a field must have, known from earlier in the query. */
export interface Key {
  field: string;
  value: string;
  /** The variable of the node with that id, if it is at hand. */
  node?: { name: string; label: string | undefined };
}

/** Starts from ids where the filter or the key gives any, and follows relationships from there. */
export function select(
  statement: Statement,
  kind: Kind<unknown>,
  predicate: Predicate,
  { key, order = [] }: { key?: Key; order?: readonly string[] } = {},
): Selection {
  const driver = !key && !isSelective(kind, predicate) && drivingRelation(kind, predicate);
  if (driver) {
    const source = select(statement, driver.kind, driver.where);
    const parts = conjuncts(predicate).filter(
      (part) => part.op !== 'has' || part.related !== driver,
    );
    const picked = distinct(statement, source, driver.field, driver.on);
    const rows = select(statement, kind, { op: 'and', parts }, { key: picked.key });
    return { clauses: `${picked.clauses}\n${rows.clauses}`, row: rows.row };
  }

  const named = key ? undefined : idCondition(kind, predicate);
  const entry = key?.field ?? named?.field;
  const label = entry === undefined ? undefined : labelAt(kind, entry);
  const given = label && key?.node?.label === label ? key.node.name : undefined;
  const anchor = given ?? statement.variable('n');
  const { pattern, row } = shape(statement, kind, label ? entry : undefined, anchor);

  const isNull = conjuncts(predicate).find(({ op }) => op === 'null');
  const conditions = conjuncts(predicate).map((part) => {
    if (part === named) return comparison(statement, named, row, `${anchor}.id`);
    const text = condition(statement, part, row);
    if (!isNull || !followsRelationships(part)) return text;
    // The planner takes a null for common, and would follow every node's relationships first.
    return `CASE WHEN ${condition(statement, isNull, row)} THEN ${text} ELSE false END`;
  });
  if (key && !given) {
    conditions.push(`${label ? `${anchor}.id` : valueOf(row, key.field)} = ${key.value}`);
  }
  if (!label) {
    // Stating that the first sort field is there lets an index on it supply the order.
    const sorted = order.slice(0, 1).filter((field) => !kind.fields[field]?.optional);
    const used = new Set([...fieldsIn(predicate), ...sorted, ...(key ? [key.field] : [])]);
    const present = [...(key ? [] : sorted), ...fieldsToMention(kind, used)];
    conditions.push(...present.map((field) => `${valueOf(row, field)} IS NOT NULL`));
  }
  const index = label
    ? ['id']
    : key
      ? indexFor(kind, key.field)
      : (givenIndex(kind, predicate) ?? onlyIndex(kind, predicate, order));
  const hint = index && !given ? ` ${usingIndex(anchor, label ?? kind.name, index)}` : '';
  return { clauses: `MATCH ${pattern}${hint} WHERE ${conditions.join(' AND ') || 'true'}`, row };
}

/** Each value of the source's `field` once, as a key for the field `as` of other rows. */
export function distinct(statement: Statement, source: Selection, field: string, as: string) {
  const name = statement.variable('k');
  const { node, value } = keyFrom(source.row, field, as);
  const key: Key = node
    ? { field: as, value: `${name}.id`, node: { name, label: node.label } }
    : { field: as, value: name };
  return { clauses: `${source.clauses}\nWITH DISTINCT ${node?.name ?? value} AS ${name}`, key };
}

export function condition(statement: Statement, predicate: Predicate, row: Row): string {
  switch (predicate.op) {
    case 'and':
    case 'or': {
      // A literal would be folded into the rest, and Neo4j refuses a hint where nothing can match.
      if (predicate.parts.length === 0) return statement.bind(predicate.op === 'and');
      const parts = predicate.parts.map((part) => condition(statement, part, row));
      return `(${parts.join(` ${predicate.op.toUpperCase()} `)})`;
    }
    case 'not': {
      const { part } = predicate;
      if (part.op === 'null') return `${valueOf(row, part.field)} IS NOT NULL`;
      const inner = condition(statement, part, row);
      // Cypher's comparison with null is null, and so is its negation.
      const mayBeNull = conjuncts(part).some(({ op }) => op !== 'has');
      return mayBeNull ? `NOT coalesce(${inner}, false)` : `NOT ${inner}`;
    }
    case 'has':
      return exists(statement, predicate.related, row);
    default:
      return comparison(statement, predicate, row);
  }
}

function exists(statement: Statement, { kind, field, on, where }: Related, row: Row): string {
  const link = linkAt(row.kind, on);
  if (link?.to === kind.name && field === 'id') {
    const other = nodeRow(kind, statement.variable('n'));
    return `EXISTS { MATCH (${row.name})${link.arrow()}${nodePattern(other.name, kind.name)}
      WHERE ${condition(statement, where, other)} }`;
  }
  return `EXISTS { ${select(statement, kind, where, { key: keyFrom(row, on, field) }).clauses} }`;
}

function keyFrom(row: Row, field: string, as: string): Key {
  const name = row.nodes[field];
  const node = name ? { name, label: labelAt(row.kind, field) } : undefined;
  return { field: as, value: valueOf(row, field), node };
}

/** The pattern of a row, in which `anchor` is the node whose id is in the field `entry`. */
function shape(
  statement: Statement,
  kind: Kind<unknown>,
  entry: string | undefined,
  anchor: string,
) {
  if (kind.shape === 'edge') {
    const at = (end: string) => (end === entry ? anchor : statement.variable('n'));
    const nodes = { fromId: at('fromId'), toId: at('toId') };
    const end = (field: keyof typeof nodes) =>
      nodePattern(nodes[field], labelAt(kind, field) ?? '');
    const row: Row = { kind, name: statement.variable('e'), nodes };
    return { pattern: `${end('fromId')}-[${row.name}:${quoted(kind.name)}]->${end('toId')}`, row };
  }
  const link = entry === undefined ? undefined : linkAt(kind, entry);
  const row = nodeRow(kind, link ? statement.variable('n') : anchor);
  const onward = link ? link.arrow() + nodePattern(anchor, link.to) : '';
  return { pattern: nodePattern(row.name, kind.name) + onward, row };
}
