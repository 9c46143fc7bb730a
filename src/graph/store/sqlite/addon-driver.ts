import Database from 'better-sqlite3';
import type { Driver } from './driver.ts';

/** better-sqlite3, for a Node without a SQLite of its own. */
export const addonDriver: Driver = {
  open(path) {
    const database = new Database(path, { timeout: 0 });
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
      close: () => database.close(),
    };
  },
  failureOf: (error) =>
    error instanceof Database.SqliteError ? error.code.split('_')[1] : undefined,
};
