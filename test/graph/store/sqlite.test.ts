import Database from 'better-sqlite3';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { File } from '../../../src/graph/model/files.ts';
import { kinds } from '../../../src/graph/model/index.ts';
import { add } from '../../../src/graph/query/change.ts';
import { FORMAT_VERSION } from '../../../src/graph/store/format.ts';
import type { Parameters } from '../../../src/graph/store/neo4j/connection.ts';
import { openSqliteStore } from '../../../src/graph/store/sqlite/open.ts';
import { tempFolder } from '../../support/temp.ts';
import { file } from '../fixtures.ts';

const nextFormat = (sql: string) => ({
  format: { version: FORMAT_VERSION + 1, kinds, migrations: { [FORMAT_VERSION]: sql } },
});

async function storeWithOneFile() {
  const path = `${tempFolder()}/new/folder/store.db`;
  const store = await openSqliteStore(path);
  await store.write([add(File, [file('a.png')])]);
  await store.close();
  return path;
}

async function sizes(...args: Parameters<typeof openSqliteStore>) {
  const store = await openSqliteStore(...args);
  const rows = await store.find(File);
  await store.close();
  return rows.map((row) => row.size);
}

it('migrates an older store once, and then refuses it untouched as too new', async () => {
  const path = await storeWithOneFile();
  const next = nextFormat('UPDATE File SET size = size + 1');
  expect(await sizes(path, next)).toEqual([11]);
  expect(await sizes(path, next)).toEqual([11]);

  const before = readFileSync(path);
  await expect(openSqliteStore(path)).rejects.toMatchObject({ code: 'STORE_TOO_NEW' });
  expect(readFileSync(path).equals(before)).toBe(true);
});

it('keeps the old format when a migration fails', async () => {
  const path = await storeWithOneFile();
  await expect(openSqliteStore(path, nextFormat('DELETE FROM File; nonsense'))).rejects.toThrow();
  expect(await sizes(path)).toEqual([10]);
});

it("leaves another program's database and a text file alone, and names them", async () => {
  const folder = tempFolder({
    'notes.txt': 'not a database, but long enough to be looked at'.repeat(9),
  });
  new Database(`${folder}/other.db`).exec('CREATE TABLE t (x)').close();
  for (const path of [`${folder}/other.db`, `${folder}/notes.txt`]) {
    const before = readFileSync(path);
    await expect(openSqliteStore(path)).rejects.toMatchObject({
      code: 'STORE_INVALID',
      message: expect.stringContaining(path),
    });
    expect(readFileSync(path).equals(before)).toBe(true);
  }
});

it('reads while another connection holds the write lock, and writes once it is free', async () => {
  const path = await storeWithOneFile();
  const other = new Database(path).exec('BEGIN IMMEDIATE; DELETE FROM File');
  const store = await openSqliteStore(path);
  const writing = store.write([add(File, [file('b.png')])]);
  expect(await store.count(File)).toBe(1);
  other.exec('ROLLBACK').close();
  await writing;
  expect(await store.count(File)).toBe(2);
  await store.close();
});
