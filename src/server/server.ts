import { once } from 'node:events';
import { createServer } from 'node:http';
import { pino } from 'pino';
import type { Services } from '../resolvers/core/context.ts';
import { schema as ownSchema } from '../resolvers/schema.ts';
import { accessOf } from './access/index.ts';
import { localBackend } from './backend.ts';
import { limitsOf } from './limits/limits.ts';
import { drain, listen } from './listen.ts';
import { requestListener } from './listener.ts';
import { createMetrics } from './metrics.ts';
import type { ServerOptions } from './options.ts';
import { apiRoute } from './routes/api.ts';
import { archiveRoute } from './routes/archive.ts';
import { storeProbe } from './routes/health.ts';
import { routesOf } from './routes/index.ts';
import { workerBackend } from './workers/backend.ts';

/** Longer than proxies and gateways keep a connection, so that they close it first. */
const KEEP_ALIVE_MS = 75_000;

export interface RunningServer {
  /** Of the API: it ends in `/graphql`. */
  url: string;
  /** Ends subscriptions and jobs, and waits for requests under way. The services stay open. */
  close(): Promise<void>;
}

export async function startServer(
  services: Services,
  options: ServerOptions = {},
): Promise<RunningServer> {
  const { logger = pino({ enabled: false }), schema = ownSchema, fallback } = options;
  const [access, limits] = [accessOf(options), limitsOf(options.limits)];
  const stop = new AbortController();

  const backend = options.workers
    ? await workerBackend(services, options.workers, { schema, limits, logger })
    : localBackend(services, { schema, limits, logger });
  const storeIsUp = storeProbe(services.store, logger);
  const metrics = createMetrics({ storeIsUp, status: backend.status });
  const [api, archive] = [apiRoute(backend, limits), archiveRoute(backend.archive)];
  const routes = routesOf({ access, api, archive, metrics, storeIsUp, fallback });

  const server = createServer(
    { keepAliveTimeout: KEEP_ALIVE_MS },
    requestListener(routes, { logger, metrics, stopping: stop.signal }),
  );
  const origin = await listen(server, options).catch(async (error: unknown) => {
    await backend.close();
    throw error;
  });
  const url = `${origin}/graphql`;
  if (options.watch) backend.watch(options.watch);
  logger.info({ url, store: services.store.location }, 'listening');

  const shutDown = async () => {
    stop.abort();
    backend.stop();
    await drain(server);
    await backend.close();
    logger.info('stopped');
  };
  let closing: Promise<void> | undefined;
  return { url, close: () => (closing ??= shutDown()) };
}

/** Fails as `startServer` would, for bad settings or a busy port: call it before a long index. */
export async function checkServerOptions(options: ServerOptions): Promise<void> {
  accessOf(options);
  limitsOf(options.limits);
  const probe = createServer((_request, response) => response.destroy());
  await listen(probe, options);
  const closed = once(probe.close(), 'close');
  probe.closeAllConnections();
  await closed;
}
