import type { RequestListener } from 'node:http';
import type { Logger } from 'pino';
import { APPLIED_HEADER, OPTIONS_HEADER } from './client-options.ts';
import type { Metrics } from './metrics.ts';
import { noteOf, observer } from './observe.ts';
import { Refusal } from './refusal.ts';
import { FALLBACK } from './routes/index.ts';
import type { Handler } from './route.ts';

/** Hands each request to its route, and turns whatever that throws into an answer. */
export function requestListener(
  routes: ReadonlyMap<string, Handler>,
  { logger, metrics, stopping }: { logger: Logger; metrics: Metrics; stopping: AbortSignal },
): RequestListener {
  const observe = observer(logger, metrics);
  const refusalOf = (error: unknown) => {
    if (error instanceof Refusal) return error;
    logger.error({ err: error }, 'unexpected error');
    return new Refusal(500, 'INTERNAL_SERVER_ERROR', 'An unexpected error.');
  };

  return (request, response) => {
    const path = (request.url ?? '').split('?')[0]?.replace(/\/$/, '') ?? '';
    const route = routes.has(path) ? path : FALLBACK;
    observe(request, response, route);
    response.setHeader('x-content-type-options', 'nosniff');
    response.setHeader('cache-control', 'no-store');
    if (OPTIONS_HEADER in request.headers) response.setHeader(APPLIED_HEADER, 'true');

    const answer = async () => {
      if (stopping.aborted) {
        throw new Refusal(503, 'SHUTTING_DOWN', 'The server is stopping.', { connection: 'close' });
      }
      await routes.get(route)?.(request, response);
    };
    answer().catch((error: unknown) => {
      const refusal = refusalOf(error);
      noteOf(request).codes = [refusal.code];
      if (response.headersSent) response.destroy();
      else refusal.send(response);
    });
  };
}
