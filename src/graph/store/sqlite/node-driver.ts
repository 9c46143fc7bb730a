import type { Database, Driver, Parameters, Statement } from './driver.ts';
import type { SqlValue } from './tables.ts';

/** What we use of `node:sqlite`, which the types of Node 20 do not know. */
interface NodeSqlite {
  DatabaseSync: new (path: string) => {
    readonly isOpen: boolean;
    readonly isTransaction: boolean;
    prepare(sql: string): NodeStatement;
    exec(sql: string): void;
    function(name: string, options: { varargs: boolean }, body: () => number): void;
    close(): void;
  };
  StatementSync: { prototype: Partial<NodeStatement> };
}

interface NodeStatement {
  setReturnArrays(on: boolean): void;
  setAllowUnknownNamedParameters(on: boolean): void;
  setReadBigInts(on: boolean): void;
  all(named: Parameters): unknown[][];
  run(named?: Parameters, ...values: SqlValue[]): unknown;
}

/** The result codes that the store tells apart: https://sqlite.org/rescode.html */
const FAILURES: Record<number, string> = {
  3: 'PERM',
  5: 'BUSY',
  8: 'READONLY',
  10: 'IOERR',
  11: 'CORRUPT',
  13: 'FULL',
  14: 'CANTOPEN',
  26: 'NOTADB',
};

const NO_BYTES = new Uint8Array(1).subarray(1);

/** The SQLite inside Node. Undefined before Node 22.16, where it is absent or gives no arrays. */
export function nodeDriver(): Driver | undefined {
  const sqlite = withoutWarnings(() => process.getBuiltinModule('node:sqlite')) as
    NodeSqlite | undefined;
  if (!sqlite?.StatementSync.prototype.setReturnArrays) return undefined;
  return { open: (path) => adapted(new sqlite.DatabaseSync(path)), failureOf };
}

function adapted(database: InstanceType<NodeSqlite['DatabaseSync']>): Database {
  return {
    get open() {
      return database.isOpen;
    },
    get inTransaction() {
      return database.isOpen && database.isTransaction;
    },
    prepare: (sql) => adaptedStatement(database.prepare(sql)),
    exec: (sql) => database.exec(sql),
    defineFunction: (name, body) => database.function(name, { varargs: true }, body),
    close: () => database.isOpen && database.close(),
  };
}

function adaptedStatement(statement: NodeStatement): Statement {
  statement.setReturnArrays(true);
  statement.setAllowUnknownNamedParameters(true);
  return {
    all: (parameters) => rowsOf(statement, bindable(parameters)),
    run(...values) {
      // Node takes the named values first.
      const named = bindable((values.pop() ?? {}) as Parameters);
      return statement.run(named, ...(values as SqlValue[]).map(bindableValue));
    },
  };
}

/** Node refuses to give a whole number past 2^53 as a number, though it was stored from one. */
function rowsOf(statement: NodeStatement, parameters: Parameters): unknown[][] {
  try {
    return statement.all(parameters);
  } catch (error) {
    if ((error as { code?: string }).code !== 'ERR_OUT_OF_RANGE') throw error;
  }
  statement.setReadBigInts(true);
  try {
    return statement
      .all(parameters)
      .map((row) => row.map((value) => (typeof value === 'bigint' ? Number(value) : value)));
  } finally {
    statement.setReadBigInts(false);
  }
}

function bindable(parameters: Parameters): Parameters {
  const bound: Parameters = {};
  for (const [name, value] of Object.entries(parameters)) bound[name] = bindableValue(value);
  return bound;
}

/** Node 22 binds NULL for empty bytes, unless they have memory behind them. */
function bindableValue(value: SqlValue): SqlValue {
  return value instanceof Uint8Array && value.length === 0 ? NO_BYTES : value;
}

function failureOf(error: unknown): string | undefined {
  const { code, errcode = 0 } = (error ?? {}) as { code?: string; errcode?: number };
  return code === 'ERR_SQLITE_ERROR' ? FAILURES[errcode & 0xff] : undefined;
}

/** Node 22 calls the module experimental as it loads, which a user can do nothing about. */
function withoutWarnings<T>(load: () => T): T {
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return load();
  } finally {
    process.emitWarning = emitWarning;
  }
}
