import { destination, pino, type Logger } from 'pino';
import { ScenetraceError } from '../../../errors.ts';
import { IN_MEMORY } from '../../../graph/store/sqlite/open.ts';
import type { Indexer } from '../../../ingest/pipeline/indexer.ts';
import { Disk } from '../../../paths/disk.ts';
import { toLocalPath } from '../../../paths/local-path.ts';
import { dashboard } from '../../../server/dashboard.ts';
import { collectGarbageSooner } from '../../../server/limits/memory.ts';
import { logUnhandledRejections } from '../../../server/observe.ts';
import { stopSignal } from '../../../server/stop-signal.ts';
import { checkServerOptions, startServer } from '../../../server/server.ts';
import { withWorkerIndexer } from '../../../server/workers/first-index.ts';
import type { WorkerSettings } from '../../../server/workers/messages.ts';
import { ServeOverviewDocument } from '../../generated/operations.ts';
import { finishRetargets } from '../../session/finish-retargets.ts';
import { indexFolders, reportLine, suggestionLines, type Indexed } from '../indexing/indexing.ts';
import type { Session, SessionOptions } from '../../session/session.ts';
import { indexOptionsOf, storeLocation } from '../../settings/common.ts';
import { watchSettings, type WatchingOptions } from '../indexing/watch.ts';
import { serverOptionsOf, type ServingOptions } from './settings.ts';

export type ServeOptions = SessionOptions &
  ServingOptions &
  WatchingOptions & { cacheTtl?: number };

/** Indexes the folders, then serves until a signal stops it. The caller closes the session. */
export async function serve(
  session: Session,
  folders: readonly string[],
  options: ServeOptions,
  hooks: { afterIndex?(): Promise<void>; onServing?(url: string): void } = {},
): Promise<void> {
  const level = options.logLevel ?? (process.stderr.isTTY ? 'warn' : 'info');
  const logger = pino({ level, timestamp: pino.stdTimeFunctions.isoTime }, destination(2));
  const serverOptions = { ...serverOptionsOf(options), logger, fallback: dashboard() };
  await checkServerOptions(serverOptions);

  const { signal, stopped } = stopSignal();
  let indexed: Indexed | null = null;
  try {
    if (options.allowWrites) await finishRetargets(session, { local: false });
    if (folders.length > 0)
      indexed = await indexFirst(session, folders, options, { signal, logger });
    await hooks.afterIndex?.();
    signal.throwIfAborted();
  } catch (error) {
    if (!signal.aborted) throw error;
    return session.out.note('Stopped. The next run finishes the index.');
  }

  const workers = workerSettingsOf(options);
  const cacheTtlMs = cacheTtlMsOf(options);
  const disk = cacheTtlMs === undefined ? undefined : new Disk({ ttlMs: cacheTtlMs });
  logUnhandledRejections(logger);
  collectGarbageSooner();
  const server = await startServer(
    { ...(await session.services()), disk },
    {
      ...serverOptions,
      workers,
      watch: watchSettings(indexed, options),
    },
  );
  const { url } = server;
  const writes = options.allowWrites ? 'on' : 'off';
  const tokens = serverOptions.tokens?.length ? '; it needs a token' : '';
  // One line, so that a program that starts the server can read it without waiting for the end.
  if (session.out.format === 'json') process.stdout.write(`${JSON.stringify({ url })}\n`);
  else {
    const lines = [
      `Serving ${url} (writes are ${writes}${tokens}). Ctrl+C stops it.`,
      `The dashboard is at ${new URL('/', url).href}`,
    ];
    session.out.result({ json: { url }, text: () => lines });
  }
  hooks.onServing?.(url);
  await stopped;
  await server.close();
}

/** None for a store in memory, which no other process could open. */
function workerSettingsOf(options: ServeOptions): WorkerSettings | undefined {
  const store = storeLocation(options);
  const indexer = { workers: options.workers, historyLimit: options.historyLimit };
  return store === IN_MEMORY ? undefined : { store, indexer, cacheTtlMs: cacheTtlMsOf(options) };
}

function cacheTtlMsOf({ cacheTtl }: ServeOptions): number | undefined {
  return cacheTtl === undefined ? undefined : cacheTtl * 1000;
}

/** A share that is away does not keep its graph from being served; a misspelt folder is an error. */
async function indexFirst(
  session: Session,
  folders: readonly string[],
  options: ServeOptions,
  { signal, logger }: { signal: AbortSignal; logger: Logger },
): Promise<Indexed> {
  const { indexer: own } = await session.services({ create: true });
  const index = (indexer: Pick<Indexer, 'index'>) =>
    indexFolders(session, folders, { ...indexOptionsOf(options), signal }, indexer);
  const workers = workerSettingsOf(options);
  const { reports, errors } = await (workers
    ? withWorkerIndexer(workers, logger, index)
    : index(own));
  const overview = await session.ask(ServeOverviewDocument);
  const known = new Set(overview.folders.map(({ path }) => path));
  const unknown = errors.find(({ folder }) => !known.has(toLocalPath(folder)));
  if (unknown) throw new ScenetraceError(unknown.code, unknown.message);
  session.out.note(
    ...reports.map(reportLine),
    ...errors.map(({ message }) => `warning: ${message}`),
    ...suggestionLines(overview.suggestedMappings),
  );
  return { reports, errors };
}
