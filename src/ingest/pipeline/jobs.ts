import pLimit from 'p-limit';
import { randomBytes } from 'node:crypto';
import { ScenetraceError } from '../../errors.ts';
import { IndexJob, type IndexJobRow } from '../../graph/model/jobs.ts';
import { put, remove } from '../../graph/query/change.ts';
import { blankRow } from '../../graph/query/kind.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import type { Progress } from '../run.ts';
import type { Indexer } from './indexer.ts';

export const JOBS_KEPT = 200;
export const MAX_OPEN_JOBS = 100;
/** A job whose server has been silent for this long has failed. */
export const JOB_SILENCE_MS = 120_000;
const HEARTBEAT_MS = 1000;

const PHASES = { walk: 'WALK', read: 'READ', resolve: 'RESOLVE' } as const;
const INTERRUPTED = {
  state: 'FAILED',
  errorCode: 'JOB_INTERRUPTED',
  errorMessage: 'Its server stopped before it was done. Ask again: nothing is lost.',
} as const;

export type JobRequest = Pick<IndexJobRow, 'path' | 'force' | 'requestedBy'>;

export interface StartedJob {
  /** Changes as the job goes on. */
  row: IndexJobRow;
  finished: Promise<void>;
}

/** Runs this process's re-index jobs one after another, and keeps their rows in the store current. */
export class IndexJobs {
  readonly #store: GraphStore;
  readonly #indexer: Indexer;
  readonly #onError: (error: unknown) => void;
  readonly #runTurn = pLimit(1);
  readonly #writeTurn = pLimit(1);
  readonly #stop = new AbortController();
  /** A job stays here until its end is stored, which may take until the store is back. */
  readonly #open = new Set<StartedJob>();
  #heartbeat: NodeJS.Timeout | undefined;

  /** `onError` hears of the failures that a job's row does not tell. */
  constructor(store: GraphStore, indexer: Indexer, onError: (error: unknown) => void) {
    this.#store = store;
    this.#indexer = indexer;
    this.#onError = onError;
  }

  get openCount(): number {
    return this.#open.size;
  }

  /** The same request as one that still waits joins that job. */
  async start(request: JobRequest): Promise<StartedJob> {
    const waiting = [...this.#open].find(
      ({ row }) =>
        row.state === 'QUEUED' && row.path === request.path && row.force === request.force,
    );
    if (waiting) return waiting;
    if (this.#open.size >= MAX_OPEN_JOBS) {
      const message = `${MAX_OPEN_JOBS} jobs are waiting, which is the limit. Ask again later.`;
      throw new ScenetraceError('TOO_MANY_JOBS', message);
    }

    const row = newRow(request);
    await this.#store.write([...(await this.#surplus()), put(IndexJob, [{ ...row }])]);
    const job = { row, finished: this.#runTurn(() => this.#run(row)) };
    this.#open.add(job);
    this.#heartbeat ??= setInterval(() => {
      if (this.#writeTurn.activeCount === 0) void this.#save();
    }, HEARTBEAT_MS).unref();
    return job;
  }

  /** Stops the running job between two writes, and records every open one as interrupted. */
  async close(): Promise<void> {
    this.#stop.abort();
    await this.#runTurn(() => this.#save());
    clearInterval(this.#heartbeat);
  }

  async #run(row: IndexJobRow): Promise<void> {
    const { signal } = this.#stop;
    const set = (fields: Partial<IndexJobRow>) => void Object.assign(row, fields);
    const onProgress = ({ phase, done, total }: Progress) =>
      set({ phase: PHASES[phase], done, total });
    try {
      signal.throwIfAborted();
      set({ state: 'RUNNING', startedMs: Date.now() });
      const options = { force: row.force, signal, onProgress };
      const reports = await this.#indexer.refresh([row.path], options);
      for (const { folder, ...counts } of reports) set({ ...counts, state: 'SUCCEEDED' });
    } catch (error) {
      set(signal.aborted ? INTERRUPTED : this.#failure(error));
    }
    set({ finishedMs: Date.now() });
    if (!signal.aborted) await this.#save();
  }

  #failure(error: unknown): Partial<IndexJobRow> {
    if (error instanceof ScenetraceError) {
      return { state: 'FAILED', errorCode: error.code, errorMessage: error.message };
    }
    this.#onError(error);
    const errorMessage = "An unexpected error. The server's log has the cause.";
    return { state: 'FAILED', errorCode: 'INTERNAL_SERVER_ERROR', errorMessage };
  }

  #save(): Promise<void> {
    return this.#writeTurn(async () => {
      const jobs = [...this.#open];
      if (jobs.length === 0) return;
      const rows = jobs.map(({ row }) => ({ ...Object.assign(row, { heartbeatMs: Date.now() }) }));
      const ended = jobs.filter(({ row }) => row.finishedMs !== null);
      await this.#store.write([put(IndexJob, rows)]);
      for (const job of ended) this.#open.delete(job);
      if (this.#open.size > 0) return;
      clearInterval(this.#heartbeat);
      this.#heartbeat = undefined;
    }).catch(this.#onError);
  }

  async #surplus() {
    const order = ['-createdMs' as const];
    const newest = await this.#store.find(IndexJob, { order, limit: JOBS_KEPT });
    const oldest = newest[JOBS_KEPT - 1];
    if (!oldest) return [];
    const silent = { heartbeatMs: { lt: Date.now() - JOB_SILENCE_MS } };
    const over = [{ finishedMs: { present: true } }, silent];
    return [remove(IndexJob, { createdMs: { lte: oldest.createdMs }, or: over })];
  }
}

/** The job as it stands now: one whose server died cannot say so itself. */
export function currentJob(row: IndexJobRow): IndexJobRow {
  const abandoned = row.finishedMs === null && row.heartbeatMs < Date.now() - JOB_SILENCE_MS;
  return abandoned ? { ...row, ...INTERRUPTED, finishedMs: row.heartbeatMs } : row;
}

function newRow(request: JobRequest): IndexJobRow {
  const [id, now] = [`j${randomBytes(12).toString('hex')}`, Date.now()];
  const start = { state: 'QUEUED', createdMs: now, heartbeatMs: now, done: 0 } as const;
  return { ...blankRow(IndexJob), ...request, ...start, id };
}
