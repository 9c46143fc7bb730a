import { hash, randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { bufferSource } from '../../src/maxfile/compound/source.ts';
import { readRange } from '../../src/maxfile/read-range.ts';
import { patchedSource } from '../../src/retarget/archive/patched-source.ts';
import { applyRetarget } from '../../src/retarget/index.ts';
import { indexedLibrary, libraryOn } from '../support/library.ts';
import { describeStores, testStore } from '../support/stores.ts';
import { tempFolder } from '../support/temp.ts';
import { FILES, LISTS, planDelivery, unzip } from './deliveries.ts';
import { apply, snapshot, sqlite, undo } from './helpers.ts';

const listIn = (folder: string) => JSON.parse(fs.readFileSync(`${folder}/${LISTS[0]}`, 'utf8'));
const withoutLists = (folder: string) =>
  Object.entries(snapshot(folder)).filter(([name]) => !LISTS.includes(name));

describeStores('collecting into an archive', (engine) => {
  it('holds what the folder would, stands alone, and is undone', async () => {
    const library = await indexedLibrary(engine, FILES);
    const before = snapshot(library.folder);
    const planned = await planDelivery(library, ['a.max', 'b.max', 'a.max'], 'P:\\out\\v1.ZIP');
    expect(planned.totalSize).toBe(
      Object.values(FILES).reduce((sum, each) => sum + Buffer.byteLength(each), 0),
    );
    expect(await apply(library, planned)).toMatchObject({
      state: 'APPLIED',
      warnings: [{ message: 'The file is empty.' }],
    });
    const { folder } = unzip(`${library.folder}/out/v1.ZIP`);

    const loose = await apply(library, await planDelivery(library, ['a.max', 'b.max'], 'P:\\v1'));
    expect(withoutLists(folder)).toEqual(withoutLists(`${library.folder}/v1`));
    const list = listIn(folder);
    expect(listIn(`${library.folder}/v1`)).toEqual({ ...list, created: expect.any(String) });
    expect(list.files).toHaveLength(Object.keys(FILES).length);
    for (const { path, size, sha256 } of list.files) {
      const bytes = fs.readFileSync(`${folder}/${path}`);
      expect([size, sha256]).toEqual([bytes.length, hash('sha256', bytes)]);
    }
    expect(list.scenes.map(({ path, main }: any) => [path, main])).toEqual([
      ['a.max', true],
      ['set.max', false],
      ['b.max', true],
    ]);

    fs.writeFileSync(`${folder}/a_files/maps/later.jpg`, '');
    fs.appendFileSync(`${folder}/${LISTS[1]}`, 'a_files/maps/later.jpg\r\n');
    fs.writeFileSync(`${folder}/${LISTS[0]}`, '{"path": "a_files/maps/later.jpg"}');
    const alone = libraryOn(await testStore(), folder);
    onTestFinished(() => alone.indexer.close());
    await alone.index();
    expect(
      await alone.query(
        '{ references(lacksFiles: true) { totalCount } unusedAssets: assets(unused: true) { nodes { name } } }',
      ),
    ).toEqual({ references: { totalCount: 0 }, unusedAssets: { nodes: [{ name: 'later.jpg' }] } });

    for (const each of [loose, planned]) expect((await undo(library, each)).state).toBe('UNDONE');
    expect(snapshot(library.folder)).toEqual(before);
  });
});

async function planned(files = {}) {
  const library = await indexedLibrary(sqlite, { ...FILES, ...files });
  const plan = await planDelivery(library, ['b.max'], 'P:\\out\\b.zip');
  return { library, plan, zip: `${library.folder}/out/b.zip`, maps: `${library.folder}/maps` };
}

it('keeps names and times, and deflates only what gains by it', async () => {
  const { library, plan, zip, maps } = await planned({ 'maps/Bär 木.jpg': randomBytes(200_000) });
  fs.utimesSync(`${maps}/flat.tga`, new Date('2011-06-01'), new Date('2011-06-01'));
  await apply(library, plan);
  expect(unzip(zip).entries).toMatchObject({
    'b_files/maps/Bär 木.jpg': [false, expect.any(Number)],
    'b_files/maps/flat.tga': [true, 2011],
  });
});

it('never overwrites', async () => {
  const { library, plan, zip } = await planned();
  fs.mkdirSync(`${library.folder}/out`);
  fs.writeFileSync(zip, 'theirs');
  expect((await apply(library, plan)).files[0].reason).toMatch(/already exists/);
  await expect(planDelivery(library, ['b.max'], zip)).rejects.toThrow(/already exists/);
  expect(fs.readFileSync(zip, 'utf8')).toBe('theirs');
});

it.each(['before', 'while'])('leaves nothing if a file changes %s it packs', async (when) => {
  const { library, plan, maps } = await planned();
  const change = () => {
    for (const name of ['Bär 木.jpg', 'flat.tga'])
      fs.writeFileSync(`${maps}/${name}`, 'x', { flag: 'r+' });
  };
  if (when === 'before') change();
  const row = await applyRetarget({ ...library, onPacking: change }, { name: 'tester' }, plan.id);
  expect(row.state).toBe('FAILED');
  expect((await apply(library, plan)).files[0].reason).toMatch(/maps.* changed since the plan/);
  expect(fs.existsSync(`${library.folder}/out`)).toBe(false);
});

it('does not undo an archive that was changed, or that has the only copy', async () => {
  const { library, plan, zip, maps } = await planned();
  await apply(library, plan);
  fs.renameSync(`${maps}/flat.tga`, `${maps}/away`);
  expect((await undo(library, plan)).files[0].reason).toMatch(/only copy/);
  fs.renameSync(`${maps}/away`, `${maps}/flat.tga`);
  fs.appendFileSync(zip, 'more');
  expect((await undo(library, plan)).files[0].reason).toMatch(/has changed/);
  fs.rmSync(zip);
  expect((await undo(library, plan)).state).toBe('UNDONE');
});

it('lists what is absent, and no other path of the sender', async () => {
  const elsewhere = tempFolder({ 'private.jpg': 'private' });
  const library = await indexedLibrary(sqlite, {
    'p/a.max': buildScene({
      bitmaps: ['P:\\gone.jpg', `${elsewhere}/private.jpg`, 'P:\\p\\w.jpg'],
    }),
    'p/w.jpg': 'w',
  });
  await apply(library, await planDelivery(library, ['a.max'], 'P:\\a.zip'));
  const { folder } = unzip(`${library.folder}/a.zip`);
  expect(listIn(folder).absent).toEqual([
    { storedPath: 'P:\\gone.jpg', usedBy: 'a.max', reason: 'MISSING' },
    { storedPath: `${elsewhere}/private.jpg`, usedBy: 'a.max', reason: 'NOT_COLLECTED' },
  ]);
  for (const name of LISTS) {
    const text = fs.readFileSync(`${folder}/${name}`, 'utf8');
    expect(text).toContain('gone.jpg');
    expect(text).not.toContain(library.folder);
  }
});

it('lists the newest 3ds Max, and first the plug-ins that it lacks', async () => {
  const using = (id: number, file: string, description: string) => ({
    name: file,
    class: { name: file, id: [7, id] as const, superclass: 0x10, plugin: { file, description } },
  });
  const library = await indexedLibrary(sqlite, {
    'a.max': buildScene({
      release: 22_000,
      objects: [using(1, 'a.dlo', 'Stock (Autodesk)')],
      xrefs: ['P:\\b.max'],
    }),
    'b.max': buildScene({ release: 26_000, objects: [using(2, 'trees.dlo', 'Trees')] }),
  });
  await apply(library, await planDelivery(library, ['a.max'], 'P:\\v1'));
  const { maxVersion, plugins } = listIn(`${library.folder}/v1`);
  expect([maxVersion, ...plugins.slice(0, 2)]).toMatchObject([
    '2024',
    { fileName: 'trees.dlo', shipsWithMax: false, scenes: ['b.max'] },
    { fileName: 'a.dlo', shipsWithMax: true, scenes: ['a.max'] },
  ]);
});

it('collects what a scene finds only when another of the scenes is open', async () => {
  const library = await indexedLibrary(sqlite, {
    'sets/set.max': buildScene({ bitmaps: ['wood.jpg'] }),
    'shots/shot.max': buildScene({ xrefs: ['P:\\sets\\set.max'] }),
    'shots/wood.jpg': 'wood',
  });
  const plan = await planDelivery(library, ['set.max', 'shot.max'], 'P:\\a.zip');
  expect((await apply(library, plan)).state).toBe('APPLIED');
  expect(unzip(`${library.folder}/a.zip`).entries).toHaveProperty(['set_files/shots/wood.jpg']);
});

it('reads through a patch as from a patched copy', () => {
  const place = fc.nat(200_000);
  const original = Buffer.from(Array.from({ length: 100_000 }, (_, index) => index % 251));
  const writes = fc.array(fc.record({ position: place, bytes: fc.uint8Array({ size: 'large' }) }));
  fc.assert(
    fc.property(place, writes, place, place, (size, writes, start, length) => {
      const copy = Buffer.alloc(300_000);
      copy.set(original);
      for (const { position, bytes } of writes) copy.set(bytes, position);
      const read = readRange(
        patchedSource(bufferSource(original), { size, writes }),
        start,
        length,
      );
      return read.equals(copy.subarray(0, size).subarray(start, start + length));
    }),
    { seed: 1, numRuns: 200 },
  );
});
