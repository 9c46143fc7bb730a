import { lstat, readdir } from 'node:fs/promises';
import { opendirSync, readdirSync, statSync, symlinkSync, truncateSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { Hashes } from '../../../src/analysis/duplicates/hashes.ts';
import { Contents } from '../../../src/analysis/files/contents.ts';
import { libraryCaveats } from '../../../src/analysis/usage/caveats.ts';
import { encodePng } from '../../../src/formats/image/encode-png.ts';
import { File } from '../../../src/graph/model/files.ts';
import { Reference } from '../../../src/graph/model/references.ts';
import { Indexer } from '../../../src/ingest/pipeline/indexer.ts';
import { realFileSystem } from '../../../src/paths/file-system.ts';
import { isPlaceholder, mayHavePlaceholders } from '../../../src/paths/io/placeholder.ts';
import { libraryOn } from '../../support/library.ts';
import { testStore } from '../../support/stores.ts';
import { tempFolder } from '../../support/temp.ts';

vi.mock('node:fs', { spy: true });
vi.mock('node:fs/promises', { spy: true });
vi.mock('../../../src/paths/io/placeholder.ts', { spy: true });
// The helper process would see none of the mocks.
vi.mock('../../../src/paths/io/pace.ts', () => ({ isSlow: () => false, noteWait() {} }));

const PNG = encodePng({ width: 2, height: 1, data: new Uint8Array(6) });

async function indexed(folder: string) {
  const store = await testStore();
  const indexer = new Indexer(store, { workers: 0 });
  onTestFinished(() => indexer.close());
  await indexer.index(folder);
  return { store, files: await store.find(File, { order: ['path'] }) };
}

/** As libuv does on Windows with every reparse point. */
function listEverythingAsLinks() {
  const list = (path: string) => {
    const [folder, names] = [opendirSync(path), [] as string[]];
    for (let entry; (entry = folder.readSync());) names.push(entry.name);
    folder.closeSync();
    return names.sort();
  };
  const asLinks = (path: any, options: any) =>
    list(path).map((name: string) =>
      options?.withFileTypes ? { name, isSymbolicLink: () => true } : name,
    );
  vi.mocked(readdir).mockImplementation(async (path, options) => asLinks(path, options));
  vi.mocked(readdirSync).mockImplementation(asLinks);
  onTestFinished(() => [readdir, readdirSync].forEach((each) => vi.mocked(each).mockReset()));
}

it('indexes and finds the files and folders that a listing takes for links', async () => {
  const folder = tempFolder({
    'dfs/a.max': buildScene({ bitmaps: ['a.png'] }),
    'dfs/maps/a.png': PNG,
  });
  listEverythingAsLinks();
  const { store, files } = await indexed(folder);
  expect(files).toMatchObject([
    { readState: 'COMPLETE' },
    { width: 2, folderId: expect.any(String) },
  ]);
  expect(await store.find(Reference)).toMatchObject([{ step: 'SCENE_SUBFOLDER' }]);
});

it('keeps the graph of a DFS folder whose server is away, and says so', async () => {
  const folder = tempFolder({ 'dfs/a.max': buildScene(), 'b.max': buildScene() });
  const { store, index, query } = libraryOn(await testStore(), folder);
  await index();
  listEverythingAsLinks();
  vi.mocked(lstat).mockImplementation(async (path) => {
    if (path !== `${folder}/dfs`) return statSync(path);
    throw Object.assign(new Error('no network path'), { code: 'UNKNOWN' });
  });
  onTestFinished(() => void vi.mocked(lstat).mockReset());
  await index();
  expect(await store.count(File, { exists: true })).toBe(2);
  expect(await libraryCaveats(store)).toMatchObject([{ code: 'UNREADABLE_DIRECTORIES' }]);
  const { check } = await query(`{ check(input: { paths: ["${folder}"] }) { passed } }`);
  expect(check.passed).toBe(false);

  vi.mocked(lstat).mockReset();
  await index();
  expect(await libraryCaveats(store)).toEqual([]);
});

it("passes over the files that Windows holds in a drive's root", async () => {
  const { files } = await indexed(
    tempFolder({ 'pagefile.sys': '', 'DumpStack.log.tmp': '', a: '' }),
  );
  expect(files.map(({ name }) => name)).toEqual(['a']);
});

it.skipIf(process.platform === 'win32')('still knows a true link', async () => {
  const folder = tempFolder({ a: '' });
  symlinkSync('a', `${folder}/b`);
  listEverythingAsLinks();
  expect((await realFileSystem.list(folder)).map(({ kind }) => kind)).toEqual(['file', 'link']);
});

it('reads no header and no hash of a file that would be downloaded', async ({ skip }) => {
  const names = ['cloud 1.png', 'cloud 2.png', 'deduplicated.png'];
  const folder = tempFolder({
    ...Object.fromEntries(names.map((name) => [name, PNG])),
    'z cloud.max': buildScene(),
  });
  for (const name of [...names, 'z cloud.max']) truncateSync(`${folder}/${name}`, 2 ** 20);
  if (statSync(`${folder}/cloud 1.png`).blocks * 512 >= 2 ** 20) skip('no sparse files here');
  vi.mocked(mayHavePlaceholders).mockReturnValue(true);
  vi.mocked(isPlaceholder).mockImplementation(async (path) => path.includes('cloud'));

  const { store, files } = await indexed(folder);
  expect(files.map(({ width, readState, pending }) => pending ?? width ?? readState)).toEqual([
    null,
    null,
    2,
    'COMPLETE',
  ]);
  const hashes = new Hashes(store);
  expect(await hashes.present(files.slice(0, 3))).toMatchObject([{ file: { name: names[2] } }]);
  expect(hashes.problems[0].message).toContain('reading it would download it');
  expect(await new Contents().areEqual(files[0].path, files[2].path)).toBe(false);
});
