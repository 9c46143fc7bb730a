import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { writeSampleProject } from '../../../examples/sample/write-project.ts';
import { exportStore } from '../../../src/graph/backup/export.ts';
import { importStore } from '../../../src/graph/backup/import.ts';
import { SceneDetails } from '../../../src/graph/model/contents/details.ts';
import { isPacked } from '../../../src/graph/model/contents/pack/layout.ts';
import { ContentPack } from '../../../src/graph/model/contents/pack/pack.ts';
import { File, Problem } from '../../../src/graph/model/files.ts';
import { Folder } from '../../../src/graph/model/folders.ts';
import { kinds } from '../../../src/graph/model/index.ts';
import { add, remove, update, type Change } from '../../../src/graph/query/change.ts';
import { openStore, wholeStoresAt } from '../../../src/graph/store/open.ts';
import type { GraphStore } from '../../../src/graph/store/store.ts';
import { caveatsIn } from '../../support/answers.ts';
import { libraryOn, type Library } from '../../support/library.ts';
import { describeStores, testStore } from '../../support/stores.ts';
import { tempFolder, writeFiles } from '../../support/temp.ts';
import { file, idOf } from '../fixtures.ts';

const SAMPLES = {
  text: 'a "木"\n\u2028',
  integer: 2 ** 40,
  float: 0.1,
  boolean: true,
  texts: ['', 'b'],
  bytes: Buffer.from([0, 255, 10]),
};

/** Adds a row to each kind that has none, and gives what takes those away again. */
async function fillEmptyKinds(store: GraphStore): Promise<Change[]> {
  const removals: Change[] = [];
  for (const kind of kinds as any[]) {
    if (isPacked(kind) || (await store.count(kind)) > 0) continue;
    const row = {};
    for (const [name, { type, to }] of Object.entries<any>(kind.fields)) {
      const target: any = kinds.find((each) => each.name === to);
      row[name] = target ? (await store.find<any>(target, { limit: 1 }))[0].id : SAMPLES[type];
    }
    await store.write([add(kind, [row])]);
    removals.unshift(remove(kind, {}));
  }
  return removals;
}

async function everythingIn(store: GraphStore) {
  const all: Record<string, unknown[]> = {};
  for (const kind of kinds) all[kind.name] = await store.find(kind);
  return all;
}

it('has every declared kind in the list that is exported, after those that it links to', async () => {
  const folder = new URL('../../../src/graph/model/', import.meta.url);
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const modules = names.filter((name) => name.endsWith('.ts')).map((name) => new URL(name, folder));
  const declared = (await Promise.all(modules.map(({ href }) => import(href))))
    .flatMap((module) => Object.values<any>(module))
    .filter((value) => value?.shape && value !== ContentPack)
    .map(({ name }) => name);
  const order = kinds.map(({ name }) => name);
  expect(declared.sort()).toEqual(order.toSorted());

  const early = kinds.filter(({ fields }, at) =>
    Object.values(fields).some(({ to, shortcut }) => order.indexOf(to ?? shortcut?.to ?? '') > at),
  );
  expect(early).toEqual([]);
});

describeStores('an export', (engine) => {
  let library: Library;
  let [backup, before, fillers] = ['', {} as Record<string, unknown[]>, [] as Change[]];
  const original = buildScene({
    bitmaps: ['D:\\old\\wood.png'],
    objects: [
      { name: 'Far', xref: { path: 'a.max', name: 'A', proxy: { path: 'b.max', name: 'B' } } },
    ],
  });

  beforeAll(async () => {
    const { folder, mappings } = writeSampleProject(tempFolder());
    writeFiles(folder, { 'stale.max': original });
    library = libraryOn(await openStore(`${tempFolder()}/first.db`), folder);
    await library.index({ settings: { mappings } });
    const { plan } = await library.query(
      'mutation ($from: String!) { plan: planRetarget(input: { rule: { replacePrefix: { from: $from, to: "E:/new" } } }) { id } }',
      { from: 'D:\\old' },
    );
    await library.query(`mutation { applyRetarget(id: "${plan.id}") { state } }`);
    await library.query(`mutation { checkOut(path: "${folder}/props/barrel.max") { user } }`);
    await library.store.write([update(SceneDetails, {}, { faces: Infinity })]);
    fillers = await fillEmptyKinds(library.store);
    before = await everythingIn(library.store);
    await exportStore(library.store.location, (backup = `${tempFolder()}/first.gz`));
  });
  afterAll(() => library.close());

  it('takes every kind from SQLite through this store and back, where undo still works', async () => {
    expect(Object.keys(before).filter((name) => before[name]!.length === 0)).toEqual([]);
    const [{ location }, folder] = [await testStore(engine), tempFolder()];
    await importStore(location, backup);
    await exportStore(location, `${folder}/second.gz`);
    await importStore(`${folder}/last.db`, `${folder}/second.gz`);

    const last = libraryOn(await openStore(`${folder}/last.db`), library.folder);
    onTestFinished(() => last.close());
    expect(await everythingIn(last.store)).toEqual(before);
    await last.store.write(fillers);
    const search = `{ plugins { nodes { fileName scenes { totalCount } } }
      scenesWith(attribute: { parameter: "asset_name", value: "hero" }) { totalCount } }`;
    expect(await last.query(search)).toEqual(await library.query(search));
    expect(await last.index()).toMatchObject({ added: 0, changed: 0, scenesRead: 0 });

    const scene = () => readFileSync(`${library.folder}/stale.max`);
    expect(scene().equals(original)).toBe(false);
    const { undone } = await last.query('mutation { undone: undoLastRetarget { state } }');
    expect([undone.state, scene().equals(original)]).toEqual(['UNDONE', true]);
  });

  it('is of one state while another connection writes', async () => {
    const [store, folder] = [await testStore(engine), tempFolder()];
    const names = Array.from({ length: 1200 }, (_, n) => `${n}.png`);
    const problem = {
      id: 'p',
      fileId: idOf('0.png'),
      stage: 'READ',
      code: 'X',
      message: '',
    } as const;
    await store.write([
      add(
        File,
        names.map((name) => file(name, { size: 0 })),
      ),
      add(Problem, [{ ...problem, position: 0 }]),
    ]);
    let [size, exporting] = [0, true];
    const writing = (async () => {
      while (exporting) {
        size++;
        await store.write([update(File, {}, { size }), update(Problem, {}, { position: size })]);
        await new Promise(setImmediate);
      }
    })();
    await exportStore(store.location, `${folder}/busy.gz`).finally(() => (exporting = false));
    await writing;

    await importStore(`${folder}/copy.db`, `${folder}/busy.gz`);
    const copy = await openStore(`${folder}/copy.db`);
    onTestFinished(() => copy.close());
    const { position } = (await copy.find(Problem))[0]!;
    expect(await copy.count(File, { size: position })).toBe(names.length);
    expect(position).toBeLessThan(size);
  });

  it('replaces a store only when told to, and never leaves half of itself as a whole store', async () => {
    const store = await testStore(engine);
    const { location } = store;
    await store.write([add(File, [file('mine.png')])]);
    await expect(importStore(location, backup)).rejects.toMatchObject({ code: 'STORE_NOT_EMPTY' });
    expect(await store.find(File)).toEqual([file('mine.png')]);

    async function* halfWay() {
      yield add(Folder, before.Folder as any);
      yield add(File, before.File as any);
      throw new Error('killed');
    }
    await expect((await wholeStoresAt(location)).fill(location, halfWay(), true)).rejects.toThrow(
      'killed',
    );
    if (engine.name === 'sqlite') expect(await store.find(File)).toEqual([file('mine.png')]);
    else {
      expect(await caveatsIn(libraryOn(store, library.folder))).toContain('INDEX_UNFINISHED');
      for (const attempt of [
        () => openStore(location),
        () => store.write([update(Folder, {}, { unfinished: false })]),
        () => exportStore(location, `${tempFolder()}/half.gz`),
        () => importStore(location, backup),
      ]) {
        await expect(attempt()).rejects.toMatchObject({ code: 'STORE_INCOMPLETE' });
      }
    }

    await importStore(location, backup, { replace: true });
    expect([await store.find(Folder), await store.find(File)]).toEqual([
      before.Folder,
      before.File,
    ]);
    await store.write([add(File, [file('mine.png')])]);
  });
});
