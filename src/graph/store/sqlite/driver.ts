import type { SqlValue } from './tables.ts';

/** Named values. Those that a statement does not name are ignored. */
export type Parameters = Record<string, SqlValue>;

export interface Statement {
  /** Each row as an array. */
  all(parameters: Parameters): unknown[];
  /** A value for each `?`, then the named ones. */
  run(...values: [] | [...SqlValue[], Parameters]): unknown;
}

/** It never waits for a lock: SQLite's own wait would block the event loop. */
export interface Database {
  readonly open: boolean;
  readonly inTransaction: boolean;
  prepare(sql: string): Statement;
  exec(sql: string): unknown;
  /** For SQL, with any arguments. What it throws, the statement throws. */
  defineFunction(name: string, body: () => number): unknown;
  /** Does nothing if it is closed. */
  close(): unknown;
}

/** What the store needs of a binding of SQLite. All of them write the same files. */
export interface Driver {
  open(path: string): Database;
  /** SQLite's name for the failure, as `BUSY`; undefined if the error is not SQLite's. */
  failureOf(error: unknown): string | undefined;
}
