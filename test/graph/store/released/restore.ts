import { readFileSync, utimesSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { releasedModels, type Model } from '../../../../scripts/release/model.ts';
import { File } from '../../../../src/graph/model/files.ts';
import { Directory } from '../../../../src/graph/model/folders.ts';
import { add } from '../../../../src/graph/query/change.ts';
import { IN_MEMORY, openSqliteStore } from '../../../../src/graph/store/sqlite/open.ts';
import { rowReader, type SqlValue } from '../../../../src/graph/store/sqlite/tables.ts';
import { libraryOn } from '../../../support/library.ts';
import { emptyNeo4jStore } from '../../../support/neo4j.ts';
import type { StoreEngine } from '../../../support/stores.ts';
import { tempFolder, writeFiles } from '../../../support/temp.ts';
import { openDatabase } from '../../../support/sqlite.ts';
import { movedTo, recordingFile, type Recording } from './recording.ts';

type Table = { kind: Model['kinds'][number]; values: SqlValue[][] };

/** The recorded project in a new folder, and the location of its store, still in that format. */
export async function restore(engine: StoreEngine, version: number) {
  const recorded = JSON.parse(readFileSync(recordingFile(version), 'utf8'));
  const { root, files, rows } = movedTo(tempFolder(), recorded);
  for (const [name, { modifiedMs, bytes }] of Object.entries(files)) {
    writeFiles(root, { [name]: gunzipSync(Buffer.from(bytes, 'base64')) });
    const seconds = (modifiedMs + 0.5) / 1000;
    utimesSync(`${root}/${name}`, seconds, seconds);
  }
  const folder = `${root}/job`;
  await markUnchanged(folder, rows);

  const model = releasedModels().find((each) => each.version === version)!;
  const tables = model.kinds.map((kind) => ({
    kind,
    values: rows[kind.name]!.map((row) =>
      Object.entries(kind.fields).map(([name, { type }]) =>
        type === 'bytes' && name in row
          ? Buffer.from(String(row[name]), 'base64')
          : (row[name] ?? null),
      ),
    ),
  }));
  const load = engine.name === 'sqlite' ? intoSqlite : intoNeo4j;
  return { root, folder, location: await load(model, tables) };
}

/** A stamp has the change time, which cannot be set. Without this, any index would read all again. */
async function markUnchanged(folder: string, rows: Recording['rows']) {
  const scratch = libraryOn(await openSqliteStore(IN_MEMORY), folder);
  await scratch.index();
  for (const { id, stamp } of await scratch.store.find(File)) {
    if (stamp) rows.File!.find((row) => row.id === id)!.stamp = stamp;
  }
  for (const { id, digest } of await scratch.store.find(Directory)) {
    rows.Directory!.find((row) => row.id === id)!.digest = digest;
  }
  await scratch.close();
}

async function intoSqlite({ version }: Model, tables: Table[]) {
  const path = `${tempFolder()}/store.db`;
  const database = openDatabase(path);
  database.exec(`PRAGMA application_id = ${Buffer.from('SCTR').readInt32BE()}`);
  database.exec(`PRAGMA user_version = ${version}`);
  database.exec('BEGIN');
  for (const { kind } of tables) database.exec(kind.sql.join(';'));
  for (const { kind, values } of tables) {
    const places = Object.keys(kind.fields).map(() => '?');
    const insert = database.prepare(`INSERT INTO "${kind.name}" VALUES (${places.join()})`);
    for (const row of values) insert.run(...row, {});
  }
  database.exec('COMMIT');
  database.close();
  return path;
}

async function intoNeo4j({ version, kinds }: Model, tables: Table[]) {
  const store = await emptyNeo4jStore({ format: { version, kinds, migrations: {} } });
  await store.write(tables.map(({ kind, values }) => add(kind, values.map(rowReader(kind)))));
  await store.close();
  return store.location;
}
