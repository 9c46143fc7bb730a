import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { File } from '../../../src/graph/model/files.ts';
import { kinds } from '../../../src/graph/model/index.ts';
import { add } from '../../../src/graph/query/change.ts';
import { FORMAT_VERSION } from '../../../src/graph/store/format.ts';
import type { Parameters } from '../../../src/graph/store/neo4j/connection.ts';
import { openSqliteStore } from '../../../src/graph/store/sqlite/open.ts';
import { openDatabase } from '../../support/sqlite.ts';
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
  const other = openDatabase(`${folder}/other.db`);
  other.exec('CREATE TABLE t (x)');
  other.close();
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
  const other = openDatabase(path);
  other.exec('BEGIN IMMEDIATE; DELETE FROM File');
  const store = await openSqliteStore(path);
  const writing = store.write([add(File, [file('b.png')])]);
  expect(await store.count(File)).toBe(1);
  other.exec('ROLLBACK');
  other.close();
  await writing;
  expect(await store.count(File)).toBe(2);
  await store.close();
});

it('gives back empty bytes and very large numbers, whichever binding this Node has', () => {
  const database = openDatabase(':memory:');
  database.exec('CREATE TABLE t (a BLOB NOT NULL, b BLOB NOT NULL, c INTEGER) STRICT');
  const empty = new Uint8Array(new ArrayBuffer(0));
  database.prepare('INSERT INTO t VALUES (?, ?, 1)').run(empty, empty, {});
  database.prepare('UPDATE t SET b = @empty, c = @large').run({ empty, large: 2 ** 60, unused: 1 });
  expect(database.prepare('SELECT length(a), length(b), c FROM t').all({})).toEqual([
    [0, 0, 2 ** 60],
  ]);
  database.close();
});

it('says so when the file cannot be opened, or the store is closed', async () => {
  const unavailable = { code: 'STORE_UNAVAILABLE' };
  await expect(openSqliteStore(tempFolder())).rejects.toMatchObject(unavailable);
  const store = await openSqliteStore(await storeWithOneFile());
  await store.close();
  await store.close();
  await expect(store.count(File)).rejects.toMatchObject(unavailable);
});

it("keeps its own folder out of git, and puts nothing else into the user's", async () => {
  const folder = tempFolder();
  await (await openSqliteStore(`${folder}/.scenetrace/graph.db`)).close();
  const git = (...args: string[]) => execFileSync('git', args, { cwd: folder, encoding: 'utf8' });
  git('init', '--quiet');
  expect(git('status', '--porcelain')).toBe('');

  await (await openSqliteStore(`${folder}/mine/graph.db`)).close();
  expect(readdirSync(`${folder}/mine`)).toEqual(['graph.db']);
});
