import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { messageOf, ScenetraceError, StoreUnavailableError } from '../../../errors.ts';
import type { Database, Driver, Parameters, Statement } from './driver.ts';
import type { SqlValue } from './tables.ts';

const LOCK_WAIT_MS = 120_000;

/** One SQLite connection: cached statements, transactions and errors that name the file. */
export class Connection {
  readonly #statements = new LRUCache<string, Statement>({ max: 500 });
  readonly database: Database;
  readonly path: string;
  readonly #driver: Driver;

  constructor(driver: Driver, path: string) {
    this.#driver = driver;
    this.path = path;
    try {
      this.database = driver.open(path);
    } catch (cause) {
      throw this.explained(cause);
    }
  }

  statement(sql: string): Statement {
    let statement = this.#statements.get(sql);
    if (!statement) {
      statement = this.database.prepare(sql);
      this.#statements.set(sql, statement);
    }
    return statement;
  }

  rows(sql: string, parameters: Parameters = {}): SqlValue[][] {
    return this.statement(sql).all(parameters) as SqlValue[][];
  }

  number(sql: string, parameters?: Parameters): number {
    return Number(this.rows(sql, parameters)[0]?.[0] ?? 0);
  }

  /** All that `work` reads is of one moment. */
  read<T>(work: () => T): Promise<T> {
    return this.retrying(() => this.#transaction('BEGIN', work));
  }

  /** Takes the write lock first: a read lock that is upgraded later can fail without waiting. */
  write<T>(work: () => T): Promise<T> {
    return this.retrying(() => this.#transaction('BEGIN IMMEDIATE', work));
  }

  async retrying<T>(work: () => T): Promise<T> {
    const deadline = Date.now() + LOCK_WAIT_MS;
    for (;;) {
      try {
        return work();
      } catch (error) {
        const busy = this.#driver.failureOf(error) === 'BUSY';
        if (!busy || Date.now() > deadline) throw this.explained(error);
        await sleep(2 + Math.random() * 10);
      }
    }
  }

  #transaction<T>(begin: string, work: () => T): T {
    if (!this.database.open) throw new StoreUnavailableError(`The store ${this.path} is closed.`);
    this.statement(begin).run();
    try {
      const result = work();
      this.statement('COMMIT').run();
      return result;
    } finally {
      if (this.database.inTransaction) this.statement('ROLLBACK').run();
    }
  }

  explained(cause: unknown): unknown {
    const failure = this.#driver.failureOf(cause) ?? '';
    if (['NOTADB', 'CORRUPT'].includes(failure)) {
      const message = `${this.path} is not a sound scenetrace store: ${messageOf(cause)}.`;
      return new ScenetraceError('STORE_INVALID', message, { cause });
    }
    if (['BUSY', 'CANTOPEN', 'FULL', 'IOERR', 'PERM', 'READONLY'].includes(failure)) {
      const message = `The store ${this.path} cannot be used: ${messageOf(cause)}.`;
      return new StoreUnavailableError(message, { cause });
    }
    return cause;
  }
}
