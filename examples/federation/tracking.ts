import { buildSubgraphSchema } from '@apollo/subgraph';
import { parse } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { serveOnHttp, type Served } from './serve-on-http.ts';
import type { Shot } from './shots.ts';

/** A Relay subgraph of its own: `Node`, `PageInfo`, `DateTime` and `Query.node` exist in both. */
const TRACKING_SDL = /* GraphQL */ `
  extend schema
    @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@shareable"])

  scalar DateTime

  interface Node {
    id: ID!
  }

  type Query {
    node(id: ID!): Node @shareable
    shot(code: String!): Shot
    shots(first: Int = 100, after: String): ShotConnection!
  }

  type Shot implements Node {
    id: ID!
    code: String!
    dueAt: DateTime!
    artist: Artist!
    "Null when scenetrace does not know the path."
    scene: Scene
  }

  type Artist {
    name: String!
  }

  "scenetrace's entity. This subgraph knows its path and adds one field."
  type Scene @key(fields: "path") {
    path: String!
    shots: [Shot!]!
  }

  type ShotConnection {
    nodes: [Shot!]!
    pageInfo: PageInfo!
  }

  type PageInfo @shareable {
    hasNextPage: Boolean!
    hasPreviousPage: Boolean!
    startCursor: String
    endCursor: String
  }
`;

/** Production tracking: shots and their artists. It listens on loopback, for the gateway alone. */
export function startTracking(shots: readonly Shot[]): Promise<Served> {
  const resolvers = {
    Query: {
      node: (_: unknown, { id }: { id: string }) => shots.find((shot) => shot.id === id),
      shot: (_: unknown, { code }: { code: string }) => shots.find((shot) => shot.code === code),
      shots: (_: unknown, args: { first: number; after?: string }) => pageOf(shots, args),
    },
    Node: { __resolveType: () => 'Shot' },
    Shot: { scene: ({ scenePath }: Shot) => ({ path: scenePath }) },
    Scene: {
      shots: ({ path }: { path: string }) => shots.filter(({ scenePath }) => scenePath === path),
    },
  };
  const schema = buildSubgraphSchema({ typeDefs: parse(TRACKING_SDL), resolvers });
  const yoga = createYoga({ schema, cors: false, graphiql: false, landingPage: false });
  return serveOnHttp((request, response) => yoga.handle(request, response), { port: 0 });
}

function pageOf(shots: readonly Shot[], { first, after }: { first: number; after?: string }) {
  const start = shots.findIndex(({ id }) => id === after) + 1;
  const nodes = shots.slice(start, start + first);
  return {
    nodes,
    pageInfo: {
      hasNextPage: start + nodes.length < shots.length,
      hasPreviousPage: start > 0,
      startCursor: nodes[0]?.id,
      endCursor: nodes.at(-1)?.id,
    },
  };
}
