import type { IncomingMessage, ServerResponse } from 'node:http';
import type { GraphQLSchema } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import { createContext, type Caller, type Services } from '../resolvers/core/context.ts';
import { useBodyLimit } from './limits/body.ts';
import { useCostLimit } from './limits/cost.ts';
import type { Limits } from './limits/limits.ts';
import { useShapeLimits } from './limits/shape.ts';
import { normaliseContentType } from './plugins/body-text.ts';
import { useEntityTypeCheck } from './plugins/entity-types.ts';
import { useFieldOrder } from './plugins/field-order.ts';
import { errorMasker } from './plugins/mask-error.ts';
import { useNotAcceptable } from './plugins/not-acceptable.ts';
import { useOperationLog } from './plugins/operation-log.ts';
import { useShutdown } from './plugins/shutdown.ts';
import { useUrlParameterErrors } from './plugins/url-parameters.ts';
import { useWarnings } from './plugins/warnings.ts';

const CACHED_QUERY_CHARACTERS = 1_000_000;

export interface ApiOptions {
  schema: GraphQLSchema;
  limits: Limits;
  logger: Logger;
  stopping: AbortSignal;
  /** The mutations under way are kept here. */
  changes: Set<Promise<unknown>>;
}

export type Api = (req: IncomingMessage, res: ServerResponse, caller: Caller) => Promise<void>;

/** GraphQL over HTTP, and subscriptions over SSE, for requests that have passed the guards. */
export function createApi(services: Services, options: ApiOptions): Api {
  const { schema, limits, logger, stopping, changes } = options;
  const yoga = createYoga<{ caller: Caller }>({
    schema,
    context: ({ caller }) => createContext(services, caller),
    maskedErrors: { maskError: errorMasker(logger) },
    parserAndValidationCache: { documentCache: queryCache(), errorCache: queryCache() },
    plugins: [
      useFieldOrder(),
      useBodyLimit(limits),
      useUrlParameterErrors(),
      useShapeLimits(limits),
      useEntityTypeCheck(),
      useCostLimit(services, limits),
      useShutdown(stopping, changes),
      useWarnings(),
      useOperationLog(),
      useNotAcceptable(),
    ],
    // Each of these is done by a guard, a route or a plugin of ours.
    cors: false,
    graphiql: false,
    landingPage: false,
    logging: false,
    maxRequestBodySize: false,
    multipart: false,
    // Yoga answers any URL that ends like this, so it is one that a URL cannot end in.
    healthCheckEndpoint: '\n',
  });
  return async (request, response, caller) => {
    normaliseContentType(request);
    await yoga.handle(request, response, { caller });
  };
}

/** Yoga's own is bounded by the number of queries, each of which may be megabytes long. */
function queryCache<Value extends object>(): LRUCache<string, Value> {
  return new LRUCache({
    max: 1000,
    maxSize: CACHED_QUERY_CHARACTERS,
    sizeCalculation: (_value, query) => query.length + 1,
  });
}
