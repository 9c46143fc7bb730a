import type { IncomingMessage } from 'node:http';
import { csrfGuard } from '../access/csrf.ts';
import type { Access } from '../access/index.ts';
import { answerPreflight, isPreflight } from '../access/origin.ts';
import type { Metrics } from '../metrics.ts';
import { noteOf } from '../observe.ts';
import { Refusal } from '../refusal.ts';
import type { ApiRoute } from './api.ts';
import { EXAMPLE_QUERIES } from './example-queries.ts';
import { graphiql, wantsPage } from './graphiql.ts';
import { health, readiness } from './health.ts';
import type { Handler } from '../route.ts';

export interface RouteParts {
  access: Access;
  api: ApiRoute;
  metrics: Metrics;
  archive: Handler;
  storeIsUp(): Promise<boolean>;
  fallback?: Handler;
}

/** The route of every path that has none of its own. */
export const FALLBACK = '*';

/** Each path with the checks that stand before it. */
export function routesOf(parts: RouteParts): Map<string, Handler> {
  const { access, api, metrics, fallback = toGraphiql } = parts;
  const page = graphiql(EXAMPLE_QUERIES, access.needsToken);
  const identify = (request: IncomingMessage) => {
    const caller = access.callerOf(request);
    noteOf(request).caller = caller.name;
    return caller;
  };

  return new Map(
    Object.entries<Handler>({
      // Probes come under any name, and these two tell nothing.
      '/health': health,
      '/ready': readiness(parts.storeIsUp),

      '/graphql': (request, response) => {
        access.checkHost(request, response);
        if (wantsPage(request)) return page(request, response);
        access.checkOrigin(request, response);
        if (isPreflight(request)) return answerPreflight(request, response);
        const caller = identify(request);
        csrfGuard(request, response);
        return api(request, response, caller);
      },

      '/archive': (request, response) => {
        access.checkHost(request, response);
        access.checkOrigin(request, response);
        if (isPreflight(request)) return answerPreflight(request, response);
        identify(request);
        return parts.archive(request, response);
      },

      '/metrics': async (request, response) => {
        access.checkHost(request, response);
        access.checkOrigin(request, response);
        identify(request);
        const text = await metrics.registry.metrics();
        response.writeHead(200, { 'content-type': metrics.registry.contentType }).end(text);
      },

      [FALLBACK]: (request, response) => {
        access.checkHost(request, response);
        return fallback(request, response);
      },
    }),
  );
}

const toGraphiql: Handler = ({ url }, response) => {
  if (url?.split('?')[0] !== '/') throw new Refusal(404, 'NOT_FOUND', 'The API is at /graphql.');
  response.writeHead(302, { location: 'graphql' }).end();
};
