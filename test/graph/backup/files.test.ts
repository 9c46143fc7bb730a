import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { exportStore } from '../../../src/graph/backup/export.ts';
import { importStore } from '../../../src/graph/backup/import.ts';
import { File } from '../../../src/graph/model/files.ts';
import { add } from '../../../src/graph/query/change.ts';
import { openStore } from '../../../src/graph/store/open.ts';
import type { GraphStore } from '../../../src/graph/store/store.ts';
import { runCli } from '../../support/cli.ts';
import { tempFolder } from '../../support/temp.ts';
import { file } from '../fixtures.ts';

let [folder, sound, store] = ['', Buffer.alloc(0), undefined as unknown as GraphStore];

beforeAll(async () => {
  folder = tempFolder();
  store = await openStore(`${folder}/store.db`);
  await store.write([
    add(
      File,
      Array.from({ length: 50 }, (_, n) => file(`${n}.png`)),
    ),
  ]);
  await exportStore(store.location, `${folder}/sound.gz`);
  sound = readFileSync(`${folder}/sound.gz`);
});
afterAll(() => store.close());

const edited = (from: string | RegExp, to: string) =>
  gzipSync(gunzipSync(sound).toString().replace(from, to));
const flipped = (at: number) => sound.map((byte, n) => (n === at ? byte ^ 1 : byte));

it.each<[string, () => Uint8Array, string]>([
  ['no bytes', () => Buffer.alloc(0), 'is cut off'],
  ['half of the bytes', () => sound.subarray(0, sound.length / 2), 'is cut off'],
  ['all but the last byte', () => sound.subarray(0, -1), 'is cut off'],
  ['no last line', () => edited(/\{"rows".*\n/, ''), 'is cut off'],
  ['a wrong checksum', () => flipped(sound.length - 6), 'is damaged'],
  ['a changed bit', () => flipped(sound.length - 300), 'is damaged'],
  ['a lost line', () => edited(/\["File".*\n/, ''), 'is damaged: its rows do not add up'],
  ['a value of another type', () => edited('"ASSET"', '7'), 'is damaged: a value of File.kind'],
  [
    'a database',
    () => readFileSync(store.location),
    'is not a file that `scenetrace store export`',
  ],
  ['other compressed text', () => gzipSync('{"a":1}\n'), 'is not a file that'],
  ['a later version', () => edited('"version":1', '"version":2'), 'was written by a newer'],
  ['a later format', () => edited(/"format":\d+/, '"format":99'), 'was written by a newer'],
  ['an unknown field', () => edited('"mapFrom"', '"later"'), 'was written by a newer'],
])('names the cause and touches no store for a file with %s', async (_, bytes, cause) => {
  const path = `${folder}/bad.gz`;
  writeFileSync(path, bytes());
  for (const target of [store.location, `${folder}/new.db`])
    await expect(importStore(target, path, { replace: true })).rejects.toThrow(`${path} ${cause}`);
  expect([await store.count(File), existsSync(`${folder}/new.db`)]).toEqual([50, false]);
});

it('overwrites a file only when told to, and never the store', async () => {
  const [{ location }, out] = [store, tempFolder({ 'taken.gz': 'mine' })];
  await expect(exportStore(location, `${out}/taken.gz`)).rejects.toMatchObject({
    code: 'FILE_EXISTS',
  });
  expect(readFileSync(`${out}/taken.gz`, 'utf8')).toBe('mine');
  await expect(exportStore(location, location, { overwrite: true })).rejects.toThrow(
    'store itself',
  );
  await expect(exportStore(location, `${out}/no/a.gz`)).rejects.toThrow(
    '/no/a.gz cannot be written',
  );
  await exportStore(location, `${out}/taken.gz`, { overwrite: true });
  expect(readdirSync(out)).toEqual(['taken.gz']);
  expect((await importStore(`${out}/new.db`, `${out}/taken.gz`)).rows).toEqual({ File: 50 });
});

it('is done by `store export` and `store import`', async () => {
  const cwd = tempFolder();
  const exported = await runCli(['store', 'export', 'a.gz', '--store', store.location], { cwd });
  expect(exported.stdout).toContain('Exported 50 files, 0 references');
  const [imported, misused, remote] = await Promise.all([
    runCli(['store', 'import', 'a.gz', '--json'], { cwd }),
    runCli(['store', 'import'], { cwd }),
    runCli(['store', 'export', 'b.gz', '--server', 'http://127.0.0.1:1'], { cwd }),
  ]);
  expect(imported.json()).toMatchObject({
    store: `${cwd}/.scenetrace/graph.db`,
    rows: { File: 50 },
  });
  expect(misused.code).toBe(2);
  expect(remote.stderr).toContain('cannot go through a server');
});
