import type { Database, Driver, Parameters, Statement } from './driver.ts';
import type { SqlValue } from './tables.ts';

/** What we use of `node:sqlite`, which the types of Node 20 do not know. */
interface NodeSqlite {
  DatabaseSync: new (path: string) => {
    readonly isOpen: boolean;
    readonly isTransaction: boolean;
    prepare(sql: string): NodeStatement;
    exec(sql: string): void;
    close(): void;
  };
  StatementSync: { prototype: Partial<NodeStatement> };
}

interface NodeStatement {
  setReturnArrays(on: boolean): void;
  setAllowUnknownNamedParameters(on: boolean): void;
  all(named: Parameters): SqlValue[][];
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
    close: () => database.isOpen && database.close(),
  };
}

function adaptedStatement(statement: NodeStatement): Statement {
  statement.setReturnArrays(true);
  statement.setAllowUnknownNamedParameters(true);
  return {
    all: (parameters) => statement.all(parameters),
    // Node takes the named values first.
    run: (...values) =>
      statement.run((values.pop() ?? {}) as Parameters, ...(values as SqlValue[])),
  };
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
