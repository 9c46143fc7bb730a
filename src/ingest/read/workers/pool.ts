import { availableParallelism } from 'node:os';
import { ReadQueue } from '../fetch/read-queue.ts';
import { ReaderThread, type Job, type ThreadOptions } from './reader-thread.ts';
import type { Reading, ReadTask } from '../reading.ts';

export interface PoolOptions extends Partial<ThreadOptions> {
  /** Threads that read files; by default one less than the cores. 0 reads on the caller's thread. */
  workers?: number;
}

const DEFAULT_TIMEOUT_MS = 15 * 60_000;

/**
 * Reads files in worker threads. A worker that dies or hangs costs the one file that it was at.
 * Each worker has its own queue, and so stays busy while a store's write blocks the main thread.
 * The pool libraries do that only at the price of failing a dead worker's whole queue.
 */
export class ReaderPool {
  readonly workers: number;
  readonly #options: ThreadOptions;
  readonly #threads = new Set<ReaderThread>();
  readonly #inTurn = new ReadQueue(async (...file) =>
    (await import('../read-file.ts')).default(...file),
  );

  constructor(options: PoolOptions = {}) {
    // The main thread, which resolves and stores, keeps a core busy by itself.
    const { workers = Math.max(availableParallelism() - 1, 1), timeoutMs = DEFAULT_TIMEOUT_MS } =
      options;
    this.workers = workers;
    this.#options = { timeoutMs, workerModule: options.workerModule };
  }

  /** The caller bounds how many it asks for at once. `size` is the one last seen, to plan by. */
  read(task: ReadTask, size = 0): Promise<Reading> {
    if (this.workers > 0) return new Promise((finish) => this.#assign({ task, size, finish }));
    return this.#inTurn.add(task, size);
  }

  async close(): Promise<void> {
    this.#inTurn.clear();
    const threads = [...this.#threads];
    this.#threads.clear();
    await Promise.all(threads.map((thread) => thread.close()));
  }

  #assign(job: Job): void {
    let best: ReaderThread | undefined;
    for (const thread of this.#threads) if (!best || thread.load < best.load) best = thread;
    if (!best || (best.load > 0 && this.#threads.size < this.workers)) best = this.#start();
    best.add(job);
  }

  #start(): ReaderThread {
    const thread = new ReaderThread(this.#options, (left) => {
      this.#threads.delete(thread);
      for (const job of left) this.#assign(job);
    });
    this.#threads.add(thread);
    return thread;
  }
}
