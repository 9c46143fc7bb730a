import type { Kind } from '../../graph/query/kind.ts';
import { builder } from './builder.ts';

interface NodeKind {
  ids: RegExp;
  kind: Kind<{ id: string }>;
  typeOf(row: { id: string }): string;
}

const nodeKinds: NodeKind[] = [];

/** Lets `node(id:)` find the rows of a kind, by the form of their ids. */
export function registerNode<R extends { id: string }>(
  ids: RegExp,
  kind: Kind<R>,
  typeOf: (row: R) => string,
): void {
  nodeKinds.push({ ids, kind, typeOf });
}

const nodeKindOf = (id: string) => nodeKinds.find(({ ids }) => ids.test(id));

export const NodeType = builder.interfaceRef<{ id: string }>('Node').implement({
  description: 'Something that can be fetched again by its id.',
  resolveType: (row) => nodeKindOf(row.id)?.typeOf(row),
  fields: (t) => ({
    id: t.exposeID('id', { description: 'The same after re-indexing, and in every store.' }),
  }),
});

builder.queryField('node', (t) =>
  t.field({
    type: NodeType,
    nullable: true,
    // Every Relay subgraph has this field, and two of them compose only if both share it.
    shareable: true,
    description: 'Whatever has this id.',
    args: { id: t.arg.id({ required: true, description: 'The `id` of a node.' }) },
    resolve: (_, { id }, { load }) => {
      const kind = nodeKindOf(id)?.kind;
      return kind ? load.byId(kind, id) : null;
    },
  }),
);
