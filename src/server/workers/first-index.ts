import type { Logger } from 'pino';
import type { Indexer } from '../../ingest/pipeline/indexer.ts';
import type { IndexReport } from '../../ingest/run.ts';
import type { Answer } from '../exchange.ts';
import { limitsOf } from '../limits/limits.ts';
import { Refusal } from '../refusal.ts';
import type { WorkerSettings } from './messages.ts';
import { WorkerProcess } from './worker-process.ts';

/**
 * Gives `work` an indexer in a process of its own, which ends afterwards. A server that indexed by
 * itself would keep some hundred megabytes for good. The store must exist.
 */
export async function withWorkerIndexer<T>(
  settings: WorkerSettings,
  logger: Logger,
  work: (indexer: Pick<Indexer, 'index'>) => Promise<T>,
): Promise<T> {
  const worker = new WorkerProcess({
    name: 'index',
    setup: { ...settings, mappings: undefined, limits: limitsOf(), logLevel: logger.level },
    nodeFlags: [],
    logger,
    deathRefusal: () =>
      new Refusal(
        500,
        'WORKER_FAILED',
        'The indexing process ended. The next run finishes its work.',
      ),
  });
  try {
    return await work({
      async index(folder, { signal = new AbortController().signal, onProgress, ...options } = {}) {
        signal.throwIfAborted();
        const { answer } = worker.run({ index: folder, options }, signal, onProgress);
        return JSON.parse(((await answer) as Answer).body as string) as IndexReport;
      },
    });
  } finally {
    worker.send({ type: 'close' });
    await worker.ended;
  }
}
