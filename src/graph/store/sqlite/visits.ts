// No binding lets a statement be interrupted, but an error in one of our own functions ends it.
import type { Connection } from './connection.ts';
import { quoted } from './tables.ts';

/** Calling JavaScript for every row would cost more than the scan. A power of two. */
const ROWS_PER_REPORT = 32;

/** Hears of about how many rows were visited since its last call, and in what time. */
export type VisitListener = (rows: number, ms: number) => void;

let current: { listener: VisitListener; since: number } | undefined;

/**
 * Runs a store call. If its connection reports visits, the listener hears of them while the
 * statement runs, and can end it by throwing: the call then fails with that error.
 */
export function countingVisits<T>(call: () => Promise<T>, listener: VisitListener): Promise<T> {
  current = { listener, since: performance.now() };
  try {
    return call();
  } finally {
    current = undefined;
  }
}

/** For rows that are looked at outside SQL. */
export function noteVisits(rows: number): void {
  if (!current) return;
  const [before, now] = [current.since, performance.now()];
  current.since = now;
  current.listener(rows, now - before);
}

/**
 * Hides each table behind a temporary view of the same name, which reports the rows that pass it.
 * SQLite merges such a view into the statement, and so uses the same indexes. Writes then fail.
 */
export function reportVisits(connection: Connection): void {
  const { database } = connection;
  database.defineFunction('visited', () => (noteVisits(ROWS_PER_REPORT), 1));
  const tables = connection.rows(
    `SELECT t.name, c.name FROM sqlite_schema t, pragma_table_info(t.name) c
    WHERE t.type = 'table' AND c.pk = 1`,
  ) as [table: string, key: string][];
  for (const [table, key] of tables) {
    // Naming the key, which every index holds, puts the test into this table's loop of a join.
    database.exec(`CREATE TEMP VIEW ${quoted(table)} AS SELECT * FROM main.${quoted(table)}
      WHERE CASE WHEN random() & ${ROWS_PER_REPORT - 1} THEN 1 ELSE visited(${quoted(key)} IS NULL) END`);
  }
}
