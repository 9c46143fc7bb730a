import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import { ScenetraceError, StoreUnavailableError } from '../../../errors.ts';
import type { SqlValue } from './tables.ts';

const LOCK_WAIT_MS = 120_000;

type Parameters = Record<string, SqlValue>;

/** One SQLite connection: cached statements, transactions and errors that name the file. */
export class Connection {
  readonly #statements = new LRUCache<string, Database.Statement<unknown[]>>({ max: 500 });
  readonly database: Database.Database;
  readonly path: string;

  constructor(path: string) {
    this.path = path;
    try {
      // SQLite's own wait would block the event loop, so `retrying` waits instead.
      this.database = new Database(path, { timeout: 0 });
    } catch (cause) {
      throw this.#explained(cause);
    }
  }

  statement(sql: string): Database.Statement<unknown[]> {
    let statement = this.#statements.get(sql);
    if (!statement) {
      statement = this.database.prepare(sql);
      if (statement.reader) statement.raw(true);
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
        const busy = error instanceof Database.SqliteError && error.code.startsWith('SQLITE_BUSY');
        if (!busy || Date.now() > deadline) throw this.#explained(error);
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

  #explained(cause: unknown): unknown {
    if (!(cause instanceof Database.SqliteError)) return cause;
    if (/^SQLITE_(NOTADB|CORRUPT)/.test(cause.code)) {
      const message = `${this.path} is not a sound scenetrace store: ${cause.message}.`;
      return new ScenetraceError('STORE_INVALID', message, { cause });
    }
    if (/^SQLITE_(BUSY|CANTOPEN|FULL|IOERR|PERM|READONLY)/.test(cause.code)) {
      const message = `The store ${this.path} cannot be used: ${cause.message}.`;
      return new StoreUnavailableError(message, { cause });
    }
    return cause;
  }
}
