import type { OutputType, OutputShape } from '@pothos/core';
import { builder, type SchemaTypes } from './builder.ts';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE, type Listing, type Page } from './paging.ts';

interface Edge {
  page: Page<unknown>;
  index: number;
}

const PageInfo = builder.objectRef<Page<unknown>>('PageInfo').implement({
  description: 'Where a page lies in its list.',
  shareable: true,
  fields: (t) => ({
    hasNextPage: t.exposeBoolean('hasNext', { description: 'Whether more items follow.' }),
    hasPreviousPage: t.exposeBoolean('hasPrevious', {
      description: 'Whether this page was asked for with `after`.',
    }),
    startCursor: t.string({
      description: "The first item's cursor.",
      nullable: true,
      resolve: (page) => page.cursorAt(0),
    }),
    endCursor: t.string({
      description: "The last item's cursor: pass it as `after` for the next page.",
      nullable: true,
      resolve: (page) => page.cursorAt(page.nodes.length - 1),
    }),
  }),
});

/** `NameConnection` and `NameEdge`: a Relay connection that also has `nodes` and `totalCount`. */
export function connectionOf<
  Type extends OutputType<SchemaTypes> & { name: string },
  Source extends Listing<OutputShape<SchemaTypes, Type>> = Listing<OutputShape<SchemaTypes, Type>>,
>(type: Type) {
  // Pothos cannot check a resolver against a type that is still generic.
  const nodeType = type as unknown as PothosSchemaTypes.ObjectRef<SchemaTypes, unknown>;
  const Edge = builder.objectRef<Edge>(`${type.name}Edge`).implement({
    description: `One ${type.name} and its place in a list.`,
    fields: (t) => ({
      cursor: t.string({
        description: 'Pass it as `after` to go on from here.',
        resolve: ({ page, index }) => page.cursorAt(index) as string,
      }),
      node: t.field({
        type: nodeType,
        description: 'The item.',
        resolve: ({ page, index }) => page.nodes[index],
      }),
    }),
  });
  const Connection = builder.objectRef<Listing<unknown>>(`${type.name}Connection`).implement({
    description: `A page of a list of ${type.name}.`,
    fields: (t) => ({
      edges: t.field({
        type: [Edge],
        description: 'The items of this page, with their cursors.',
        resolve: async (listing) => {
          const page = await listing.page();
          return page.nodes.map((_, index) => ({ page, index }));
        },
      }),
      nodes: t.field({
        type: [nodeType],
        description: 'The items of this page.',
        resolve: async (listing) => (await listing.page()).nodes,
      }),
      pageInfo: t.field({
        type: PageInfo,
        description: 'Whether and where to go on.',
        resolve: (listing) => listing.page(),
      }),
      totalCount: t.int({
        description: 'How many items all pages have.',
        resolve: (listing) => listing.count(),
      }),
    }),
  });
  return Connection as unknown as PothosSchemaTypes.ObjectRef<SchemaTypes, Source>;
}

export const pageArgs = builder.args((t) => ({
  first: t.int({
    description: `How many items: ${DEFAULT_PAGE_SIZE} unless given, ${MAX_PAGE_SIZE} at most.`,
  }),
  after: t.string({ description: 'The `endCursor` of the page before.' }),
}));
