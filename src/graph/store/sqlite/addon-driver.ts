import { createRequire } from 'node:module';
import type Addon from 'better-sqlite3';
import { StoreUnavailableError } from '../../../errors.ts';
import type { Database, Driver } from './driver.ts';

/** Where `scripts/install-sqlite.js` puts it, and where a user would. */
const NAMES = ['.sqlite-addon/node_modules/better-sqlite3', 'better-sqlite3'];

/** better-sqlite3, for a Node without a SQLite of its own. */
export function addonDriver(): Driver {
  const { Sqlite, nativeBinding } = loadAddon();
  return {
    open: (path) => adapted(new Sqlite(path, { timeout: 0, nativeBinding })),
    failureOf: (error) =>
      error instanceof Sqlite.SqliteError ? error.code.split('_')[1] : undefined,
  };
}

function loadAddon() {
  const require = createRequire(import.meta.url);
  const causes: unknown[] = [];
  for (const name of NAMES) {
    try {
      // This may be unbuilt, or built for another Node. Naming it also spares a slow search.
      const nativeBinding = require.resolve(`${name}/build/Release/better_sqlite3.node`);
      require(nativeBinding);
      return { Sqlite: require(name) as typeof Addon, nativeBinding };
    } catch (error) {
      causes.push(error);
    }
  }
  throw new StoreUnavailableError(
    `On Node ${process.versions.node} a SQLite store needs better-sqlite3, which is not installed for it. ` +
      'Use Node 22.16 or later, or run `npm rebuild scenetrace` (in a clone, `npm run postinstall`).',
    { cause: new AggregateError(causes) },
  );
}

function adapted(database: Addon.Database): Database {
  return {
    get open() {
      return database.open;
    },
    get inTransaction() {
      return database.inTransaction;
    },
    prepare(sql) {
      const statement = database.prepare(sql);
      return statement.reader ? statement.raw(true) : statement;
    },
    exec: (sql) => database.exec(sql),
    defineFunction: (name, body) => database.function(name, { varargs: true }, body),
    close: () => database.close(),
  };
}
