import { existsSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { messageOf, ScenetraceError, StoreUnavailableError } from '../../../errors.ts';
import { makeFolder } from '../../../paths/make-folder.ts';
import { FORMAT_VERSION, migrationsFrom } from '../format.ts';
import type { Kind } from '../../query/kind.ts';
import { kinds as modelKinds } from '../../model/index.ts';
import type { GraphStore } from '../store.ts';
import { Connection } from './connection.ts';
import { loadDriver } from './load-driver.ts';

import { migrations, type Migration } from './migrations.ts';
import { packTables } from './packs/tables.ts';
import { SqliteStore } from './store.ts';
import { createStatements } from './tables.ts';
import { reportVisits } from './visits.ts';

export const IN_MEMORY = ':memory:';

/** Any other folder may hold the user's files too. */
const OWN_FOLDER = '.scenetrace';

/** "SCTR", in the file's header: another program's database is never written to. */
const APPLICATION_ID = 0x53435452;

export interface SqliteFormat {
  version: number;
  kinds: readonly Kind<unknown>[];
  /** What upgrades from each older version to the next. */
  migrations: Readonly<Record<number, Migration>>;
}

/** The model, with the tables that hold its packed kinds. */
export const sqliteKinds: readonly Kind<unknown>[] = [...modelKinds, ...packTables];

const currentFormat: SqliteFormat = { version: FORMAT_VERSION, kinds: sqliteKinds, migrations };

export interface SqliteOptions {
  format?: SqliteFormat;
  /** Refuse a write that leaves a link to nothing. It costs time, so only tests turn it on. */
  checkLinks?: boolean;
  /** For `countingVisits`. Such a store can only be read. */
  countVisits?: boolean;
  /** The most that it keeps of the file in memory. */
  cacheMebibytes?: number;
}

/** Creates the store if there is none, and upgrades an older one in a single transaction. */
export async function openSqliteStore(
  path: string,
  {
    format = currentFormat,
    checkLinks = false,
    countVisits = false,
    cacheMebibytes = 64,
  }: SqliteOptions = {},
): Promise<GraphStore> {
  if (path !== IN_MEMORY) createParent(path);
  const connection = new Connection(loadDriver(), path);
  const pragma = (text: string) =>
    connection.retrying(() => connection.database.exec(`PRAGMA ${text}`));
  try {
    const owed = await connection.read(() => stepsOwed(connection, format));
    // Write-ahead logging lets a server read while an indexer writes.
    await pragma('journal_mode = WAL');
    await pragma('synchronous = FULL');
    // On macOS a plain sync stops at the drive's cache, so a journal could lag behind its scene.
    await pragma('fullfsync = ON');
    await pragma(`cache_size = -${cacheMebibytes * 1024}`);
    // An index run changes the same pages in write after write. This copies each of them less often.
    await pragma('wal_autocheckpoint = 16384');
    await pragma(`journal_size_limit = ${128 * 1024 * 1024}`);
    await pragma(`foreign_keys = ${checkLinks ? 'ON' : 'OFF'}`);
    if (owed.length > 0) {
      await connection.write(() => {
        // Asked again under the lock: another process may have done it meanwhile.
        for (const step of stepsOwed(connection, format)) {
          if (typeof step === 'string') connection.database.exec(step);
          else step(connection);
        }
        connection.database.exec(`PRAGMA application_id = ${APPLICATION_ID}`);
        connection.database.exec(`PRAGMA user_version = ${format.version}`);
      });
      releaseFreePages(connection);
    }
    if (countVisits) await connection.read(() => reportVisits(connection));
    return new SqliteStore(connection);
  } catch (error) {
    connection.database.close();
    throw error;
  }
}

function stepsOwed(connection: Connection, format: SqliteFormat): Migration[] {
  const application = connection.number('PRAGMA application_id');
  if (application === 0 && connection.number('SELECT count(*) FROM sqlite_schema') === 0) {
    return format.kinds.flatMap(createStatements);
  }
  if (application !== APPLICATION_ID) {
    const message = `${connection.path} is another program's database, not a scenetrace store.`;
    throw new ScenetraceError('STORE_INVALID', message);
  }
  const version = connection.number('PRAGMA user_version');
  return migrationsFrom(connection.path, version, format.migrations, format.version);
}

function createParent(path: string): void {
  try {
    const folder = dirname(path);
    makeFolder(folder);
    if (basename(folder) === OWN_FOLDER) keepOutOfGit(folder);
  } catch (cause) {
    throw new StoreUnavailableError(`The store ${path} cannot be created: ${messageOf(cause)}`, {
      cause,
    });
  }
}

function keepOutOfGit(folder: string): void {
  const file = join(folder, '.gitignore');
  try {
    if (!existsSync(file)) writeFileSync(file, '*\n');
  } catch {
    // If the folder cannot be written, opening the store says what that means.
  }
}

/** After an upgrade. It needs room for a copy and may meet other writers; unused pages do no harm. */
function releaseFreePages(connection: Connection): void {
  try {
    if (connection.number('PRAGMA freelist_count') > 0) connection.database.exec('VACUUM');
  } catch {
    // Later writes fill them.
  }
}
