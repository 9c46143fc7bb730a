import { setMaxListeners } from 'node:events';
import type { GraphQLSchema } from 'graphql';
import type { Logger } from 'pino';
import { IndexJobs } from '../ingest/pipeline/jobs.ts';
import { changedAnything, type IndexReport } from '../ingest/run.ts';
import { Watcher, type WatchOptions } from '../ingest/watch/watcher.ts';
import type { Services } from '../resolvers/core/context.ts';
import { createApi } from './api.ts';
import type { Answer, ApiRequest } from './exchange.ts';
import type { Lane } from './limits/lanes.ts';
import type { Limits } from './limits/limits.ts';
import { archiveAnswer } from './routes/archive.ts';

export type WatchSettings = Pick<WatchOptions, 'folders' | 'poll' | 'intervalMs' | 'settleMs'>;

/** What does the work behind the routes. `left` tells that the client has gone. */
export interface Backend {
  answer(request: ApiRequest, left: AbortSignal): Promise<Answer>;
  archive(planId: string, left: AbortSignal): Promise<Answer>;
  watch(settings: WatchSettings): void;
  status(): { openJobs: number; workerBytes: number };
  /** Ends subscriptions, jobs and watching. Requests under way go on. */
  stop(): void;
  /** After `stop`: waits for the changes under way. */
  close(): Promise<void>;
}

export interface BackendOptions {
  schema: GraphQLSchema;
  limits: Limits;
  logger: Logger;
}

export interface LocalBackend extends Backend {
  attempt(request: ApiRequest, lane: Lane, left: AbortSignal): Promise<Answer | Lane>;
}

/** Does everything on this thread. */
export function localBackend(services: Services, options: BackendOptions): LocalBackend {
  const { logger } = options;
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const jobs = new IndexJobs(services.store, services.indexer, (err) =>
    logger.error({ err }, 'error in an index job'),
  );
  const changes = new Set<Promise<unknown>>();
  const api = createApi({ ...services, jobs }, { ...options, stopping: stop.signal, changes });
  let watcher: Watcher | undefined;
  let stopped: Promise<unknown> | undefined;

  return {
    attempt: api,
    answer: (request, left) => api(request, null, left) as Promise<Answer>,
    archive: (planId) => archiveAnswer(services.store, planId),
    watch(settings) {
      const onReport = (report: IndexReport) =>
        changedAnything(report) && logger.info(report, 'indexed');
      const onNotice = (message: string) => logger.warn(message);
      watcher = new Watcher(services, { ...settings, onReport, onNotice });
    },
    status: () => ({ openJobs: jobs.openCount, workerBytes: 0 }),
    stop() {
      stop.abort();
      stopped ??= Promise.all([watcher?.close(), jobs.close()]);
    },
    async close() {
      await stopped;
      // A change goes on when its client has left, and may have started one more job.
      await Promise.allSettled(changes);
      await jobs.close();
    },
  };
}
