import type { Field, Kind } from '../../query/kind.ts';
import { checkedField } from '../../query/where.ts';

/** On every node of the model, so that another program's node is never taken for ours. */
export const OURS = 'Scenetrace';

/** Only names that the model declares come here. */
export const quoted = (name: string): string => `\`${name}\``;

export const nodePattern = (name: string, label: string): string =>
  `(${name}:${quoted(label)}:${OURS})`;

/** Plans are cached: one made on a small graph or old statistics could scan a large one later. */
export function usingIndex(name: string, label: string, fields: readonly string[]): string {
  return `USING INDEX SEEK ${name}:${quoted(label)}(${fields.map(quoted).join(', ')})`;
}

export const byId = (name: string, label: string): string => usingIndex(name, label, ['id']);

/** The variables that hold one row in a query. */
export interface Row {
  kind: Kind<unknown>;
  name: string;
  /** The nodes that are at hand, by the field that holds their id. */
  nodes: Readonly<Record<string, string>>;
}

export function nodeRow(kind: Kind<unknown>, name: string): Row {
  return { kind, name, nodes: { id: name } };
}

export function isEnd(kind: Kind<unknown>, field: string): boolean {
  return kind.shape === 'edge' && (field === 'fromId' || field === 'toId');
}

/** The label of the node whose id the field holds, where the graph leads straight to that node. */
export function labelAt(kind: Kind<unknown>, field: string): string | undefined {
  if (kind.shape === 'edge') return isEnd(kind, field) ? kind.fields[field]?.to : undefined;
  return field === 'id' ? kind.name : kind.fields[field]?.to;
}

/** The ends of an edge are its nodes, not properties. */
export function valueOf({ kind, name, nodes }: Row, field: string): string {
  return isEnd(kind, field) ? `${nodes[field]}.id` : `${name}.${quoted(checkedField(kind, field))}`;
}

/** All fields as a list, which travels faster than a map. */
export function valuesOf(row: Row): string {
  const fields = Object.keys(row.kind.fields);
  if (row.kind.shape === 'edge')
    return `[${fields.map((field) => valueOf(row, field)).join(', ')}]`;
  // Neo4j takes long to work out the type of a list of many properties, for each new statement.
  return `[held IN [properties(${row.name})] | [field IN ${JSON.stringify(fields)} | held[field]]][0]`;
}

export interface Link {
  field: string;
  to: string;
  /** From the node that has the field to the one that it names. */
  arrow(name?: string): string;
}

export function linksOf(kind: Kind<unknown>): Link[] {
  if (kind.shape === 'edge') return [];
  return Object.entries<Field>(kind.fields).flatMap(([field, { to, relationship }]) => {
    if (!to || !relationship) return [];
    const arrow = (name = '') => {
      const body = `-[${name}:${quoted(relationship.type)}]-`;
      return relationship.direction === 'out' ? `${body}>` : `<${body}`;
    };
    return [{ field, to, arrow }];
  });
}

/** The relationships that are only for Cypher. No query of ours follows them. */
export function shortcutsOf(kind: Kind<unknown>): Link[] {
  return Object.entries<Field>(kind.fields).flatMap(([field, { shortcut }]) => {
    if (!shortcut) return [];
    const arrow = (name = '') => `-[${name}:${quoted(shortcut.type)}]->`;
    return [{ field, to: shortcut.to, arrow }];
  });
}

export function linkAt(kind: Kind<unknown>, field: string): Link | undefined {
  return linksOf(kind).find((link) => link.field === field);
}
