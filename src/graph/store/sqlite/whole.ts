import { isPacked, packedKinds } from '../../model/contents/pack/layout.ts';
import { UnpackedContents } from '../../model/contents/pack/unpack.ts';
import type { AnyRow, Kind } from '../../query/kind.ts';
import { positionOf, type Query } from '../../query/query.ts';
import { notEmptyError, rowsPerPage, type SceneRows, type WholeStores } from '../whole.ts';
import { Connection } from './connection.ts';
import { loadDriver } from './load-driver.ts';
import { openSqliteStore, sqliteKinds } from './open.ts';
import { PackData } from './packs/tables.ts';
import { finder } from './reads.ts';
import { quoted } from './tables.ts';
import { applyChange } from './writes.ts';

const tables = sqliteKinds.filter((kind) => !isPacked(kind)).map(({ name }) => quoted(name));

/** Each is one transaction. A reading one keeps its state and holds up no writer. */
export const wholeSqliteStores: WholeStores = {
  withSnapshot: (path, work) =>
    inTransaction(path, 'BEGIN', (connection) =>
      work({
        rows: (kind) => pagesOf(connection, kind as Kind),
        scenes: () => scenesOf(connection),
      }),
    ),

  fill: (path, additions, replace) =>
    inTransaction(path, 'BEGIN IMMEDIATE', async (connection) => {
      const hasRows = (table: string) =>
        connection.number(`SELECT EXISTS (SELECT 1 FROM ${table})`);
      if (!replace && tables.some(hasRows)) throw notEmptyError(path);
      for (const table of tables) connection.database.exec(`DELETE FROM ${table}`);
      for await (const change of additions) applyChange(connection, change);
    }),
};

async function inTransaction<T>(
  path: string,
  begin: string,
  work: (connection: Connection) => Promise<T>,
): Promise<T> {
  // Opening creates or upgrades it.
  await (await openSqliteStore(path)).close();
  const connection = new Connection(loadDriver(), path);
  const { database } = connection;
  try {
    await connection.retrying(() =>
      database.exec(`PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA foreign_keys = OFF;
        PRAGMA cache_size = -65536; ${begin}`),
    );
    const result = await work(connection);
    database.exec('COMMIT');
    return result;
  } catch (error) {
    throw connection.explained(error);
  } finally {
    database.close();
  }
}

function* pagesOf<R>(connection: Connection, kind: Kind<R>): Generator<R[]> {
  const query: Query<R> = { limit: rowsPerPage(kind) };
  for (;;) {
    const rows = finder(connection, kind, null, query)();
    const last = rows.at(-1);
    if (last === undefined) return;
    query.after = positionOf(kind, undefined, last);
    yield rows;
  }
}

function* scenesOf(connection: Connection): Generator<SceneRows> {
  for (const packs of pagesOf(connection, PackData)) {
    for (const pack of packs) {
      const contents = new UnpackedContents(pack);
      const lists = packedKinds.map((kind) => [kind.name, contents.rows(kind as Kind<AnyRow>)]);
      yield { sceneId: pack.id, rows: Object.fromEntries(lists) };
    }
  }
}
