import { setTimeout as sleep } from 'node:timers/promises';
import neo4j, {
  isRetryableError,
  type Driver,
  type Session,
  type SessionMode,
  type Transaction,
} from 'neo4j-driver';
import type { Address } from './address.ts';
import { explained, isOutOfMemory } from './failures.ts';

export type Parameters = Record<string, unknown>;

/** Runs a statement and gives the first value of its first row. Calls not awaited are pipelined. */
export type Run = <T = unknown>(text: string, parameters?: Parameters) => Promise<T>;

/** The server ends a transaction after this long, so a frozen process cannot hold a lock for good. */
const TRANSACTION_TIMEOUT_MS = 600_000;

// docs/neo4j.md has the reasons for these, under "Clusters and Aura".
const RETRY_MS = 2000;
/** For writes to a cluster, which may be choosing a new leader. */
const ROUTED_WRITE_RETRY_MS = 30_000;
const CONNECTION_LIFETIME_MS = 300_000;
const CHECK_IF_IDLE_MS = 60_000;

/** From its start. A write that is quickly refused memory may only have met another's large one. */
const MEMORY_RETRY_MS = 1000;
const FIRST_DELAY_MS = 200;
const LONGEST_DELAY_MS = 3200;

const ROWS_PER_PAGE = 1000;

/** Transactions that retry for a moment. Each sees what this connection wrote before. */
export class Connection {
  readonly address: Address;
  readonly #driver: Driver;

  constructor(address: Address) {
    const { driverUrl, credentials } = address;
    this.address = address;
    this.#driver = neo4j.driver(
      driverUrl,
      credentials ? neo4j.auth.basic(credentials.user, credentials.password) : undefined,
      {
        telemetryDisabled: true,
        userAgent: 'scenetrace',
        disableLosslessIntegers: true,
        notificationFilter: { minimumSeverityLevel: 'OFF' },
        fetchSize: -1,
        connectionTimeout: 3000,
        connectionAcquisitionTimeout: 6000,
        maxConnectionLifetime: CONNECTION_LIFETIME_MS,
        connectionLivenessCheckTimeout: CHECK_IF_IDLE_MS,
      },
    );
  }

  /** One statement in a transaction of its own, on any member of a cluster. */
  readonly read: Run = (text, parameters) => this.#alone('READ', text, parameters);

  /** The same on the leader. */
  readonly write: Run = (text, parameters) => this.#alone('WRITE', text, parameters);

  /** `work` runs again after a passing failure, even one that hid a successful commit. */
  transaction<T>(work: (run: Run) => Promise<T>): Promise<T> {
    // The driver's own retries would send a write that is too large again and again.
    return this.#retrying('WRITE', async (session) => {
      const transaction = await session.beginTransaction({ timeout: TRANSACTION_TIMEOUT_MS });
      const result = await work(runner(transaction));
      await transaction.commit();
      return result;
    });
  }

  /** Keeps the locks that a statement takes, until the function that it gives is called. */
  async hold(text: string, timeout: number): Promise<() => Promise<void>> {
    const session = this.#session('WRITE');
    try {
      await (await session.beginTransaction({ timeout })).run(text);
      return () => session.close();
    } catch (error) {
      await session.close();
      throw explained(error, this.address);
    }
  }

  /** The first value of every row, from the leader. Neither side holds more than a few pages. */
  async *stream<T>(text: string, parameters?: Parameters, pageSize = ROWS_PER_PAGE) {
    const session = this.#session('WRITE', pageSize);
    try {
      let page: T[] = [];
      for await (const record of session.run(text, parameters)) {
        if (page.push(record.get(0) as T) < pageSize) continue;
        yield page;
        page = [];
      }
      if (page.length > 0) yield page;
    } catch (error) {
      throw explained(error, this.address);
    } finally {
      await session.close();
    }
  }

  /** Names the newest commit of any process. Later statements wait until all of it can be seen. */
  async newestCommit(): Promise<string> {
    await this.read('MATCH (n) WITH n LIMIT 0 RETURN count(n)');
    return [...(await this.#driver.executeQueryBookmarkManager.getBookmarks())].sort().join();
  }

  close(): Promise<void> {
    return this.#driver.close();
  }

  /** As an auto-commit statement: the driver's managed one takes three round trips, and this one. */
  #alone<T>(mode: SessionMode, text: string, parameters?: Parameters): Promise<T> {
    return this.#retrying(
      mode,
      async (session) => (await session.run(text, parameters)).records[0]?.get(0) as T,
    );
  }

  async #retrying<T>(mode: SessionMode, work: (session: Session) => Promise<T>): Promise<T> {
    const isWrite = mode === 'WRITE';
    const patience =
      isWrite && /^neo4j/i.test(this.address.driverUrl) ? ROUTED_WRITE_RETRY_MS : RETRY_MS;
    const start = performance.now();
    let firstFailure: number | undefined;
    for (let delay = FIRST_DELAY_MS; ; delay = Math.min(delay * 2, LONGEST_DELAY_MS)) {
      const session = this.#session(mode);
      try {
        return await work(session);
      } catch (error) {
        firstFailure ??= performance.now();
        const deadline =
          isWrite && isOutOfMemory(error) ? start + MEMORY_RETRY_MS : firstFailure + patience;
        if (!isRetryableError(error) || performance.now() > deadline)
          throw explained(error, this.address);
      } finally {
        await session.close();
      }
      await sleep(delay);
    }
  }

  #session(defaultAccessMode: SessionMode, fetchSize?: number): Session {
    return this.#driver.session({
      database: this.address.database,
      bookmarkManager: this.#driver.executeQueryBookmarkManager,
      defaultAccessMode,
      fetchSize,
    });
  }
}

function runner(transaction: Transaction): Run {
  return async (text, parameters) => (await transaction.run(text, parameters)).records[0]?.get(0);
}
