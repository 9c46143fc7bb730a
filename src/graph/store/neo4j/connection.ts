import { setTimeout as sleep } from 'node:timers/promises';
import neo4j, {
  isRetryableError,
  type Driver,
  type ManagedTransaction,
  type Session,
  type SessionMode,
} from 'neo4j-driver';
import type { Address } from './address.ts';
import { explained } from './failures.ts';

export type Parameters = Record<string, unknown>;

/** Runs a statement and gives the first value of its first row. Calls not awaited are pipelined. */
export type Run = <T = unknown>(text: string, parameters?: Parameters) => Promise<T>;

/** The server ends a transaction after this long, so a frozen process cannot hold a lock for good. */
const TRANSACTION_TIMEOUT_MS = 600_000;

const RETRY_MS = 2000;
const FIRST_RETRY_MS = 200;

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
        maxTransactionRetryTime: RETRY_MS,
      },
    );
  }

  /** One statement in a transaction of its own, on any member of a cluster. */
  readonly read: Run = (text, parameters) => this.#alone('READ', text, parameters);

  /** The same on the leader. */
  readonly write: Run = (text, parameters) => this.#alone('WRITE', text, parameters);

  /** `work` runs again after a passing failure, even one that hid a successful commit. */
  async transaction<T>(work: (run: Run) => Promise<T>): Promise<T> {
    const session = this.#session('WRITE');
    try {
      return await session.executeWrite((transaction) => work(runner(transaction)), {
        timeout: TRANSACTION_TIMEOUT_MS,
      });
    } catch (error) {
      throw explained(error, this.address);
    } finally {
      await session.close();
    }
  }

  close(): Promise<void> {
    return this.#driver.close();
  }

  /** As an auto-commit statement: the driver's managed one takes three round trips, and this one. */
  async #alone<T>(mode: SessionMode, text: string, parameters?: Parameters): Promise<T> {
    let deadline: number | undefined;
    for (let delay = FIRST_RETRY_MS; ; delay *= 2) {
      const session = this.#session(mode);
      try {
        return (await session.run(text, parameters)).records[0]?.get(0) as T;
      } catch (error) {
        deadline ??= performance.now() + RETRY_MS;
        if (!isRetryableError(error) || performance.now() > deadline)
          throw explained(error, this.address);
      } finally {
        await session.close();
      }
      await sleep(delay);
    }
  }

  #session(defaultAccessMode: SessionMode): Session {
    return this.#driver.session({
      database: this.address.database,
      bookmarkManager: this.#driver.executeQueryBookmarkManager,
      defaultAccessMode,
    });
  }
}

function runner(transaction: ManagedTransaction): Run {
  return async (text, parameters) => (await transaction.run(text, parameters)).records[0]?.get(0);
}
