// A worker process: does the jobs that its server sends, and ends with that server.
import { existsSync } from 'node:fs';
import { Readable } from 'node:stream';
import { setFlagsFromString } from 'node:v8';
import { levels, pino, type Level, type Logger } from 'pino';
import { ScenetraceError, StoreUnavailableError } from '../../errors.ts';
import { openStore, schemeOf } from '../../graph/store/open.ts';
import { Indexer } from '../../ingest/pipeline/indexer.ts';
import type { Progress } from '../../ingest/run.ts';
import { Disk } from '../../paths/disk.ts';
import { schema } from '../../resolvers/schema.ts';
import { localBackend, type LocalBackend } from '../backend.ts';
import type { Answer } from '../exchange.ts';
import { collectGarbageSooner } from '../limits/memory.ts';
import { logUnhandledRejections } from '../observe.ts';
import { Refusal } from '../refusal.ts';
import { STOP_SIGNALS } from '../stop-signal.ts';
import type { FromWorker, Job, Setup, ToWorker } from './messages.ts';

const STATUS_MS = 1000;
const PROGRESS_MS = 50;
/** The system caches the file once for all of the server's processes. */
const CACHE_MEBIBYTES = 16;

interface Control {
  cancel: AbortController;
  more?(): void;
}

const jobs = new Map<number, Control & { over: Promise<void> }>();
let logger: Logger;
let opened: ReturnType<typeof open>;

// This thread's heap is made. The threads that read files are to keep their own limits.
setFlagsFromString('--max-old-space-size=0 --max-semi-space-size=0');
collectGarbageSooner();
// A terminal sends these to all of the server's processes, and the server says when to end.
for (const name of STOP_SIGNALS) process.on(name, () => {});
process.on('disconnect', () => process.exit(1));
process.on('message', (message: ToWorker) => void receive(message).catch(fail));

async function receive(message: ToWorker): Promise<void> {
  if (message.type === 'setup') return void (await (opened = open(message.setup)));
  if (message.type === 'job') return begin(message.id, message.job);
  if (message.type === 'more') return jobs.get(message.id)?.more?.();
  if (message.type === 'cancel') return jobs.get(message.id)?.cancel.abort();

  const { backend, close } = await opened;
  if (message.type === 'watch') backend.watch(message.settings);
  else if (message.type === 'stop') backend.stop();
  else await close();
}

async function open({ mappings, limits, logLevel, cacheTtlMs, ...setup }: Setup) {
  logger = pino({ level: logLevel, base: null, timestamp: false }, { write: passOnLog });
  logUnhandledRejections(logger);

  // Opening would make a new, empty one, in which nothing uses anything.
  if (schemeOf(setup.store) === undefined && !existsSync(setup.store)) {
    throw new StoreUnavailableError(`The store ${setup.store} is gone.`);
  }
  const store = await openStore(setup.store, { cacheMebibytes: CACHE_MEBIBYTES });
  const indexer = new Indexer(store, setup.indexer);
  const disk = cacheTtlMs === undefined ? undefined : new Disk({ ttlMs: cacheTtlMs });
  const backend = localBackend({ store, indexer, mappings, disk }, { schema, limits, logger });
  sendStatus(backend);
  setInterval(sendStatus, STATUS_MS, backend).unref();
  const close = async () => {
    await Promise.all([...jobs.values()].map(({ over }) => over));
    await backend.close();
    await indexer.close();
    await store.close();
    exit(0);
  };
  return { backend, indexer, close };
}

function begin(id: number, job: Job): void {
  const control: Control = { cancel: new AbortController() };
  jobs.set(
    id,
    Object.assign(control, { over: run(id, job, control).finally(() => jobs.delete(id)) }),
  );
}

async function run(id: number, job: Job, control: Control): Promise<void> {
  const { signal } = control.cancel;
  let hasHead = false;
  try {
    const { backend, indexer } = await opened;
    if ('index' in job) {
      const onProgress = progressSender(id);
      const body = JSON.stringify(
        await indexer.index(job.index, { ...job.options, signal, onProgress }),
      );
      return send({ type: 'answer', id, answer: { status: 200, headers: {}, body, note: {} } });
    }
    const answer = await ('archive' in job
      ? backend.archive(job.archive, signal)
      : backend.attempt(job.request, job.lane, signal));
    sendStatus(backend);
    if (typeof answer === 'string' || !(answer.body instanceof Readable)) {
      return send({ type: 'answer', id, answer });
    }
    hasHead = true;
    await stream(id, { ...answer, body: answer.body }, control);
    send({ type: 'end', id });
  } catch (error) {
    if (signal.aborted) return send({ type: 'end', id });
    // As where the executor meets it, a failure of the store is the answer to a request.
    const isAnswer = 'request' in job && error instanceof ScenetraceError;
    const refusal = isAnswer ? new Refusal(200, error.code, error.message) : error;
    if (refusal instanceof Refusal && !hasHead)
      send({ type: 'answer', id, answer: refusal.toAnswer() });
    else send({ type: 'failed', id, ...publicCause(error) });
  }
}

async function stream(
  id: number,
  { body, ...head }: Answer & { body: Readable },
  control: Control,
) {
  const { signal } = control.cancel;
  if (signal.aborted) return void body.destroy();
  signal.addEventListener('abort', () => (body.destroy(), control.more?.()));
  const sendAndWait = (message: FromWorker) =>
    new Promise<void>((more) => ((control.more = more), send(message)));

  let wanted = sendAndWait({ type: 'head', id, head });
  for await (const chunk of body) {
    await wanted;
    signal.throwIfAborted();
    wanted = sendAndWait({ type: 'chunk', id, chunk: chunk as Buffer });
  }
}

function progressSender(id: number): (progress: Progress) => void {
  let dueMs = 0;
  return (progress) => {
    if (performance.now() < dueMs) return;
    dueMs = performance.now() + PROGRESS_MS;
    send({ type: 'progress', id, progress });
  };
}

function publicCause(err: unknown): { code: string; message: string } {
  if (err instanceof ScenetraceError) return { code: err.code, message: err.message };
  logger.error({ err }, 'unexpected error');
  return { code: 'INTERNAL_SERVER_ERROR', message: 'An unexpected error.' };
}

/** It could not open or close the store. The jobs that waited for that hear why, before it ends. */
function fail(err: unknown): void {
  setImmediate(() => {
    logger.error({ err }, 'a worker cannot go on');
    exit(1);
  });
}

/** After a last message, and so after all that was sent before it. */
function exit(code: number): void {
  send({ type: 'status', status: { openJobs: 0, residentBytes: 0 } }, () => process.exit(code));
}

function sendStatus(backend: LocalBackend): void {
  const status = { openJobs: backend.status().openJobs, residentBytes: process.memoryUsage.rss() };
  send({ type: 'status', status });
}

function passOnLog(text: string): void {
  const { level, ...line } = JSON.parse(text) as { level: number };
  send({ type: 'log', level: levels.labels[level] as Level, line });
}

/** With a callback, a server that has gone is no error. */
function send(message: FromWorker, sent = () => {}): void {
  process.send?.(message, undefined, undefined, sent);
}
