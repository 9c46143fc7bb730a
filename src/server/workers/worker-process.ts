import { fork, type ChildProcess } from 'node:child_process';
import { constants, getPriority, setPriority } from 'node:os';
import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import type { Logger } from 'pino';
import type { Progress } from '../../ingest/run.ts';
import { workerEntry } from '../../worker-entry.ts';
import type { Answer } from '../exchange.ts';
import type { Lane } from '../limits/lanes.ts';
import { Refusal } from '../refusal.ts';
import type { FromWorker, Job, JobMessage, Setup, Status, ToWorker } from './messages.ts';

const SCRIPT = workerEntry(import.meta.url, {
  source: 'source-worker.js',
  bundled: 'server-worker.js',
});

const ENVIRONMENT = {
  // graphql leaves out its checks for developers.
  NODE_ENV: 'production',
  // On Linux each thread would keep a pool of freed memory of its own.
  MALLOC_ARENA_MAX: '2',
};
const KEPT_OUTPUT_CHARACTERS = 4000;

export interface WorkerOptions {
  /** For the log. */
  name: string;
  setup: Setup;
  nodeFlags: string[];
  logger: Logger;
  /** If given, it is killed when for this long it has had only jobs that nobody waits for. */
  patienceMs?: number;
  /** What its jobs fail with when it dies. */
  deathRefusal(death: { jobs: number; outOfMemory: boolean }): Refusal;
}

export interface StartedJob {
  answer: Promise<Answer | Lane>;
  /** When the worker holds nothing of it any more. */
  over: Promise<void>;
}

interface OpenJob {
  isCancelled: boolean;
  receive(message: JobMessage): void;
  fail(error: Error): void;
  end(): void;
}

/**
 * One worker. It is a process and not a thread, since only a process can be ended in the middle of
 * a SQLite statement, and only its running out of memory leaves the server standing.
 */
export class WorkerProcess {
  status: Status = { openJobs: 0, residentBytes: 0 };
  isUsable = true;
  readonly ended: Promise<void>;
  readonly #options: WorkerOptions;
  readonly #child: ChildProcess;
  readonly #jobs = new Map<number, OpenJob>();
  #lastId = 0;
  #output = '';
  #impatience: NodeJS.Timeout | undefined;

  constructor(options: WorkerOptions) {
    const { name, setup, nodeFlags, logger } = options;
    this.#options = options;
    this.#child = fork(setup.script ?? fileURLToPath(SCRIPT), {
      execArgv: [...nodeFlags, ...process.execArgv.filter((flag) => flag.startsWith('--cpu-prof'))],
      env: { ...ENVIRONMENT, ...process.env },
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    yieldToServer(this.#child.pid);
    this.#child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.#output = (this.#output + text).slice(0, KEPT_OUTPUT_CHARACTERS);
    });
    this.#child.on('message', (message: FromWorker) => this.#receive(message));
    this.#child.on('error', (err) => logger.error({ err, worker: name }, 'error of a worker'));
    this.ended = new Promise((ended) =>
      this.#child.once('close', (code, signal) => ended(this.#died(signal ?? code))),
    );
    logger.debug({ worker: name, workerPid: this.#child.pid }, 'worker started');
    this.send({ type: 'setup', setup });
  }

  /** When `signal` fires, the job fails at once with its reason, and the worker is told to drop it. */
  run(job: Job, signal: AbortSignal, onProgress?: (progress: Progress) => void): StartedJob {
    const id = ++this.#lastId;
    const [answer, over] = [deferred<Answer | Lane>(), deferred<undefined>()];
    let body: Readable | undefined;
    const cancel = () => {
      if (open.isCancelled || !this.#jobs.has(id)) return;
      open.isCancelled = true;
      this.send({ type: 'cancel', id });
      this.#watchPatience();
    };
    const abort = () => (open.fail(signal.reason as Error), cancel());
    const open: OpenJob = {
      isCancelled: false,
      fail: (error) => (body ? body.destroy(error) : answer.reject(error)),
      end() {
        signal.removeEventListener('abort', abort);
        over.resolve(undefined);
      },
      receive: (message) => {
        if (open.isCancelled) return;
        if (message.type === 'answer') answer.resolve(message.answer);
        else if (message.type === 'progress') onProgress?.(message.progress);
        else if (message.type === 'chunk') body?.push(message.chunk);
        else if (message.type === 'end') body?.push(null);
        else if (message.type === 'failed')
          open.fail(new Refusal(500, message.code, message.message));
        else {
          body = new Readable({ read: () => this.send({ type: 'more', id }) });
          // It may fail before its reader has begun, who then still learns of that.
          answer.resolve({
            ...message.head,
            body: body.once('close', cancel).on('error', () => {}),
          });
        }
      },
    };
    this.#jobs.set(id, open);
    signal.addEventListener('abort', abort);
    this.send({ type: 'job', id, job });
    this.#watchPatience();
    return { answer: answer.promise, over: over.promise };
  }

  /** A worker that has died cannot be told anything, and its jobs fail when that is seen. */
  send(message: ToWorker): void {
    if (this.#child.connected) this.#child.send(message, () => {});
  }

  kill(): Promise<void> {
    this.isUsable = false;
    this.#child.kill('SIGKILL');
    return this.ended;
  }

  #receive(message: FromWorker): void {
    const { logger, name } = this.#options;
    if (message.type === 'log') return logger[message.level]({ ...message.line, worker: name });
    if (message.type === 'status') return void (this.status = message.status);
    const job = this.#jobs.get(message.id);
    job?.receive(message);
    if (['progress', 'head', 'chunk'].includes(message.type)) return;
    this.#jobs.delete(message.id);
    job?.end();
    this.#watchPatience();
  }

  #watchPatience(): void {
    const { patienceMs } = this.#options;
    clearTimeout(this.#impatience);
    const jobs = [...this.#jobs.values()];
    if (!patienceMs || jobs.length === 0 || !jobs.every(({ isCancelled }) => isCancelled)) return;
    this.#impatience = setTimeout(() => void this.kill(), patienceMs);
  }

  #died(cause: string | number | null): void {
    const { name, logger, deathRefusal } = this.#options;
    const isExpected = !this.isUsable || cause === 0;
    const details = { worker: name, workerPid: this.#child.pid, cause };
    if (isExpected) logger.debug(details, 'worker ended');
    else logger.error({ ...details, output: this.#output }, 'worker died');
    this.isUsable = false;
    this.status = { openJobs: 0, residentBytes: 0 };
    clearTimeout(this.#impatience);

    const outOfMemory = this.#output.includes('out of memory');
    const refusal = deathRefusal({ jobs: this.#jobs.size, outOfMemory });
    for (const job of this.#jobs.values()) {
      job.fail(refusal);
      job.end();
    }
    this.#jobs.clear();
  }
}

/** On a busy machine, the thread that answers small queries gets a core first. */
function yieldToServer(pid: number | undefined): void {
  try {
    if (pid) setPriority(pid, Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // It has ended already, or the system forbids it. It then works at the usual priority.
  }
}

function deferred<T>() {
  let settlers!: { resolve(value: T): void; reject(error: Error): void };
  const promise = new Promise<T>((resolve, reject) => (settlers = { resolve, reject }));
  return { promise, ...settlers };
}
