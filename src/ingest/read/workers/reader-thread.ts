import { Worker } from 'node:worker_threads';
import { messageOf } from '../../../errors.ts';
import { workerEntry } from '../../../worker-entry.ts';
import { MessageDecoder, type WorkerMessage } from './message.ts';
import type { Reading, ReadTask } from '../reading.ts';

export interface ThreadOptions {
  /** How long one file may take before its worker is ended. Waiting for its turn does not count. */
  timeoutMs: number;
  /** The module whose default export reads a file. */
  workerModule: URL | undefined;
}

export interface Job {
  task: ReadTask;
  size: number;
  finish(reading: Reading): void;
}

const IDLE_MS = 30_000;
const HEAP_LIMITS = { maxOldGenerationSizeMb: 2048, maxYoungGenerationSizeMb: 12 };
/** What opening a file costs, as bytes of reading. */
const FILE_OVERHEAD = 100_000;

const ENTRY = workerEntry(import.meta.url, { source: 'source-worker.js', bundled: 'worker.js' });

/** One worker and its queue. It reads in order, so the first job is the one to blame for its end. */
export class ReaderThread {
  /** Roughly the bytes that it has yet to read; 0 when idle. */
  load = 0;
  readonly #worker: Worker;
  readonly #jobs: Job[] = [];
  readonly #timeoutMs: number;
  #onEnd: ((left: Job[]) => void) | null;
  #timer: NodeJS.Timeout | undefined;

  /** `onEnd` gets the jobs that it had not begun when it died, hung or was idle for long. */
  constructor({ timeoutMs, workerModule }: ThreadOptions, onEnd: (left: Job[]) => void) {
    this.#timeoutMs = timeoutMs;
    this.#onEnd = onEnd;
    const decoder = new MessageDecoder();
    let cause: string | undefined;
    this.#worker = new Worker(ENTRY, {
      workerData: workerModule?.href,
      resourceLimits: HEAP_LIMITS,
    })
      .on('message', (message: WorkerMessage) => this.#finish(decoder.decode(message)))
      // Only `exit` is sure to come after all of its answers.
      .on('error', (error) => (cause = messageOf(error)))
      .on('exit', (code) => {
        const message = `The reader died on this file: ${cause ?? `it exited with code ${code}`}`;
        this.#end('READER_FAILED', message);
      });
  }

  add(job: Job): void {
    this.load += job.size + FILE_OVERHEAD;
    if (this.#jobs.push(job) === 1) this.#watchFirstJob();
    this.#worker.postMessage({ task: job.task, size: job.size });
  }

  /** Its jobs are dropped. */
  async close(): Promise<void> {
    this.#onEnd = null;
    this.#jobs.length = 0;
    clearTimeout(this.#timer);
    await this.#worker.terminate();
  }

  #finish(reading: Reading): void {
    const job = this.#jobs.shift();
    if (!job) return;
    this.load -= job.size + FILE_OVERHEAD;
    this.#watchFirstJob();
    job.finish(reading);
  }

  #watchFirstJob(): void {
    const isIdle = this.#jobs.length === 0;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(
      () => this.#end('READ_TIMEOUT', `Reading took more than ${this.#timeoutMs / 1000} s.`),
      isIdle ? IDLE_MS : this.#timeoutMs,
    ).unref();
    if (isIdle) this.#worker.unref();
    else this.#worker.ref();
  }

  #end(code: string, message: string): void {
    const onEnd = this.#onEnd;
    const [blamed, ...left] = this.#jobs;
    // Not awaited: a thread that hangs in a call to a dead share ends only when that returns.
    void this.close();
    blamed?.finish({ outcome: 'unreadable', problem: { code, message }, retry: true });
    onEnd?.(left);
  }
}
