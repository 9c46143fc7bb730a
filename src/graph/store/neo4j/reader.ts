import { setTimeout as sleep } from 'node:timers/promises';
import { StoreUnavailableError } from '../../../errors.ts';
import type { Connection, Run } from './connection.ts';
import { hasCode } from './failures.ts';
import { LOCK, settleClock, timed } from './meta.ts';
import { isWriteRefusal } from './read-only.ts';
import type { Cypher } from './statement.ts';

/** The waits before each further try of a read that overlapped a commit. */
const RETRY_DELAYS_MS = [5, 25, 75];

/** A read that has spent this long on tries is too slow to fit between the commits. */
const PATIENCE_MS = 250;

/** Without the right to make writers wait, a read goes on trying for this long. */
const READ_ONLY_PATIENCE_MS = 20_000;
const READ_ONLY_DELAY_MS = 100;

const DELETED_UNDER_IT = /\.(EntityNotFound|ExecutionFailed|UnknownError)$/;

class Overlap extends Error {}

/** Runs a statement that returns `result`. */
export type Read = <T>(statement: Cypher) => Promise<T>;

interface Pause {
  reads: (() => Promise<unknown>)[];
  results: Promise<PromiseSettledResult<unknown>[]>;
}

/**
 * Reads that see whole writes only, which Neo4j's isolation level does not promise. A read takes
 * no lock, and is repeated if a commit overlapped it. One that keeps losing makes the writers wait,
 * if its user may write.
 */
export class Reader {
  readonly #connection: Connection;
  readonly #readOnlyPatienceMs: number;
  #nextPause: Pause | null = null;
  #isReadOnly = false;

  constructor(connection: Connection, readOnlyPatienceMs = READ_ONLY_PATIENCE_MS) {
    this.#connection = connection;
    this.#readOnlyPatienceMs = readOnlyPatienceMs;
  }

  read<T>(statement: Cypher): Promise<T> {
    return this.readTogether((read) => read<T>(statement));
  }

  /** All statements of `work` see the same state of the graph. It may be run several times. */
  async readTogether<T>(work: (read: Read) => Promise<T>): Promise<T> {
    if (this.#isReadOnly) return this.#withoutLock(work);
    const deadline = performance.now() + PATIENCE_MS;
    for (const delay of [...RETRY_DELAYS_MS, null]) {
      try {
        return await work(this.#betweenCommits());
      } catch (error) {
        if (!isOverlap(error)) throw error;
      }
      if (delay === null || performance.now() > deadline) break;
      await sleep(delay);
    }
    // On the leader, since another member of a cluster may still be applying an earlier commit.
    const read = ignoringClock(this.#connection.write);
    try {
      return await this.#whileWritersWait(() => work(read));
    } catch (error) {
      if (!isWriteRefusal(error)) throw error;
      this.#isReadOnly = true;
      return this.#withoutLock(work);
    }
  }

  async #withoutLock<T>(work: (read: Read) => Promise<T>): Promise<T> {
    const deadline = performance.now() + this.#readOnlyPatienceMs;
    do {
      for (const attempt of [() => work(this.#betweenCommits()), () => this.#ifNoCommit(work)]) {
        try {
          return await attempt();
        } catch (error) {
          if (!isOverlap(error)) throw error;
        }
      }
      await sleep(READ_ONLY_DELAY_MS);
    } while (performance.now() < deadline);
    throw new StoreUnavailableError(
      `Neo4j at ${this.#connection.address.location} is written to so often that no read fitted ` +
        'between two writes, and a user that may only read cannot make writers wait. Ask again later.',
    );
  }

  /** A writer that died leaves the clock at "under way", and only a writer can put that right. */
  async #ifNoCommit<T>(work: (read: Read) => Promise<T>): Promise<T> {
    const before = await this.#connection.newestCommit();
    const result = await work(ignoringClock(this.#connection.read));
    if (before === '' || before !== (await this.#connection.newestCommit())) throw new Overlap();
    return result;
  }

  #betweenCommits(): Read {
    let commits: number | undefined;
    return async <T>({ text, parameters }: Cypher) => {
      const [result, ended, begun] = await this.#connection.read<[T, number, number]>(
        timed(text),
        parameters,
      );
      commits ??= ended;
      if (ended !== commits || begun !== commits) throw new Overlap();
      return result;
    };
  }

  /** All reads that arrive while the lock is awaited share one turn with it. */
  async #whileWritersWait<T>(read: () => Promise<T>): Promise<T> {
    const pause = (this.#nextPause ??= this.#pause());
    const index = pause.reads.push(read) - 1;
    const outcome = (await pause.results)[index] as PromiseSettledResult<T>;
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  }

  #pause(): Pause {
    const reads: Pause['reads'] = [];
    const admitNoMore = () => {
      if (this.#nextPause?.reads === reads) this.#nextPause = null;
    };
    const results = this.#connection.transaction(async (run) => {
      await run(`${LOCK} RETURN 1`);
      admitNoMore();
      const outcomes = await Promise.allSettled(reads.map((read) => read()));
      await settleClock(run);
      return outcomes;
    });
    return { reads, results: results.finally(admitNoMore) };
  }
}

function isOverlap(error: unknown): boolean {
  return error instanceof Overlap || hasCode(error, DELETED_UNDER_IT);
}

/** The statement is still the timed one, for which Neo4j has a plan. */
function ignoringClock(run: Run): Read {
  return async <T>({ text, parameters }: Cypher) => (await run<[T]>(timed(text), parameters))[0];
}
