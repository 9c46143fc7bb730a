import type { Logger } from 'pino';
import type { WatchSettings } from '../backend.ts';
import { limitRefusal } from '../limits/error.ts';
import { busy, Refusal } from '../refusal.ts';
import type { Setup } from './messages.ts';
import { WorkerProcess } from './worker-process.ts';

/** A query notices within milliseconds that its client has left, unless one step of it is long. */
const PATIENCE_MS = 2000;
const RESTART_MS = 5000;
/** V8 ends the worker at this times the limit, where one step took it past every check. */
const HEAP_MARGIN = 1.5;
/** `gc` tells garbage from what is held. V8's own young generation would take 48 MB or more. */
const NODE_FLAGS = ['--expose-gc', '--max-semi-space-size=8'];

/** A server's two workers. Each starts when it is first needed, and again after it has died. */
export class Workers {
  readonly #setup: Setup;
  readonly #logger: Logger;
  #queries: WorkerProcess | undefined;
  #changes: WorkerProcess | undefined;
  #watching: WatchSettings | undefined;
  #restart: NodeJS.Timeout | undefined;
  #isStopping = false;

  constructor(setup: Setup, logger: Logger) {
    this.#setup = setup;
    this.#logger = logger;
  }

  /** For long queries. Nothing is lost if it is killed. */
  queries(): WorkerProcess {
    if (this.#queries?.isUsable) return this.#queries;
    const { limits } = this.#setup;
    return (this.#queries = new WorkerProcess({
      name: 'queries',
      setup: this.#setup,
      logger: this.#logger,
      nodeFlags: [...NODE_FLAGS, `--max-old-space-size=${Math.round(limits.memory * HEAP_MARGIN)}`],
      patienceMs: PATIENCE_MS,
      deathRefusal({ jobs, outOfMemory }) {
        if (!outOfMemory) return workerFailed('Ask again.');
        return jobs === 1
          ? limitRefusal(200, 'memory', limits)
          : busy(`The long queries under way needed over ${limits.memory} MB.`, limits.memory);
      },
    }));
  }

  /** For mutations, index jobs, watching, subscriptions and archives. It is never killed. */
  changes(): WorkerProcess {
    if (this.#changes?.isUsable) return this.#changes;
    const worker = (this.#changes = new WorkerProcess({
      name: 'changes',
      setup: this.#setup,
      logger: this.#logger,
      nodeFlags: NODE_FLAGS,
      deathRefusal: () => workerFailed('A change may have been made in part or in full.'),
    }));
    if (this.#isStopping) worker.send({ type: 'stop' });
    else if (this.#watching) worker.send({ type: 'watch', settings: this.#watching });
    void worker.ended.then(() => {
      if (this.#watching && !this.#isStopping) {
        clearTimeout(this.#restart);
        this.#restart = setTimeout(() => this.changes(), RESTART_MS);
      }
    });
    return worker;
  }

  /** Call it before any request. */
  watch(settings: WatchSettings): void {
    this.#watching = settings;
    this.changes();
  }

  status() {
    const bytes = [this.#queries, this.#changes].map((each) => each?.status.residentBytes ?? 0);
    const workerBytes = bytes.reduce((sum, each) => sum + each);
    return { openJobs: this.#changes?.status.openJobs ?? 0, workerBytes };
  }

  stop(): void {
    this.#isStopping = true;
    clearTimeout(this.#restart);
    this.#changes?.send({ type: 'stop' });
  }

  async close(): Promise<void> {
    this.#changes?.send({ type: 'close' });
    await Promise.all([this.#queries?.kill(), this.#changes?.ended]);
  }
}

function workerFailed(advice: string): Refusal {
  const message = `The server's worker process ended; the log has the cause. ${advice}`;
  return new Refusal(500, 'WORKER_FAILED', message);
}
