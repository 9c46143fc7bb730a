import { Readable } from 'node:stream';
import type { GraphQLSchema } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import { createContext, type Services } from '../resolvers/core/context.ts';
import type { Answer, ApiRequest } from './exchange.ts';
import { useCostLimit } from './limits/cost.ts';
import type { Lane } from './limits/lanes.ts';
import type { Limits } from './limits/limits.ts';
import { useShapeLimits } from './limits/shape.ts';
import { useBodyText } from './plugins/body-text.ts';
import { useEntityTypeCheck } from './plugins/entity-types.ts';
import { useFieldOrder } from './plugins/field-order.ts';
import { largeBody, useLargeAnswers } from './plugins/large-answers.ts';
import { errorMasker } from './plugins/mask-error.ts';
import { useNotAcceptable } from './plugins/not-acceptable.ts';
import { useOperationLog } from './plugins/operation-log.ts';
import { usePlanTurns } from './plugins/plan-turns.ts';
import type { ServerContext } from './plugins/server-context.ts';
import { useShutdown } from './plugins/shutdown.ts';
import { useUrlParameterErrors } from './plugins/url-parameters.ts';
import { useWarnings } from './plugins/warnings.ts';

const CACHED_QUERY_CHARACTERS = 200_000;

export interface ApiOptions {
  schema: GraphQLSchema;
  limits: Limits;
  logger: Logger;
  stopping: AbortSignal;
  /** The mutations under way are kept here. */
  changes: Set<Promise<unknown>>;
}

/** The answer, or the lane that the request belongs in. With no lane, it is always the answer. */
export type Api = (
  request: ApiRequest,
  lane: Lane | null,
  left: AbortSignal,
) => Promise<Answer | Lane>;

/** GraphQL over HTTP, and subscriptions over SSE. */
export function createApi(services: Services, options: ApiOptions): Api {
  const { schema, limits, logger, stopping, changes } = options;
  const yoga = createYoga<ServerContext>({
    schema,
    context: ({ attempt }) => createContext(services, attempt.caller),
    maskedErrors: { maskError: errorMasker(logger) },
    parserAndValidationCache: { documentCache: queryCache(), errorCache: queryCache() },
    plugins: [
      useFieldOrder(),
      useBodyText(),
      useUrlParameterErrors(),
      useShapeLimits(limits),
      useEntityTypeCheck(),
      usePlanTurns(),
      useCostLimit(services, limits),
      useShutdown(stopping, changes),
      useWarnings(),
      useLargeAnswers(),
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

  return async (request, lane, signal) => {
    const { method, url, headers } = request;
    const attempt: ServerContext['attempt'] = { ...request, lane, note: {} };
    const response = await yoga.handleRequest(
      new yoga.fetchAPI.Request(`http://localhost${url}`, { method, headers, signal }),
      { attempt } as Parameters<typeof yoga.handleRequest>[1],
    );
    const body = await bodyOf(response, attempt);
    if (attempt.passTo) return attempt.passTo;
    const { 'content-length': _, ...rest } = Object.fromEntries(response.headers);
    const length = typeof body === 'string' && { 'content-length': Buffer.byteLength(body) };
    return { status: response.status, headers: { ...rest, ...length }, body, note: attempt.note };
  };
}

async function bodyOf(response: Response, attempt: ServerContext['attempt']) {
  if (attempt.isSubscription && response.body) return eventsOf(response.body);
  const text = await response.text();
  if (!attempt.largeResult) return text;
  return Readable.from(largeBody(text, attempt.largeResult), { objectMode: false });
}

/** Destroying it ends the subscription, also between two events. */
function eventsOf(body: ReadableStream<Uint8Array>): Readable {
  const chunks = body[Symbol.asyncIterator]();
  const events = new Readable({
    read() {
      chunks.next().then(
        ({ done, value }) => this.push(done ? null : value),
        (error: Error) => this.destroy(error),
      );
    },
    destroy(error, destroyed) {
      chunks.return?.().catch(() => undefined);
      destroyed(error);
    },
  });
  // Yoga's stream cannot be ended before it has begun.
  events.read(0);
  return events;
}

/** Yoga's own is bounded by the number of queries, each of which may be megabytes long. */
function queryCache<Value extends object>(): LRUCache<string, Value> {
  return new LRUCache({
    max: 1000,
    maxSize: CACHED_QUERY_CHARACTERS,
    sizeCalculation: (_value, query) => query.length + 1,
  });
}
