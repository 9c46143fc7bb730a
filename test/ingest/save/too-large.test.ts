// The ways round a memory limit, on SQLite with a made-up one. little-memory.ts has the real one.
import { renameSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { ContentPack, rowCountOf } from '../../../src/graph/model/contents/pack/pack.ts';
import { Reference } from '../../../src/graph/model/references.ts';
import { filesLosingFacts } from '../../../src/graph/model/ownership.ts';
import { StoreMemoryError } from '../../../src/graph/store/memory.ts';
import { caveatsIn, filesNamed, sceneWith, statusesIn, verdictsIn } from '../../support/answers.ts';
import { libraryOn } from '../../support/library.ts';
import { testStore } from '../../support/stores.ts';
import { tempFolder, writeFiles, type Files } from '../../support/temp.ts';

const numbered = (count: number, end = '') =>
  Array.from({ length: count }, (_, n) => `n${n}${end}`);
const withObjects = (count: number) =>
  buildScene({ bitmaps: ['used.png'], objects: numbered(count).map((name) => ({ name })) });
const withPaths = (count: number) =>
  buildScene({ assets: numbered(count, '.png').map((path) => ({ type: 'Bitmap', path })) });

/** A write may add `limit.rows` references and packed rows, and remove as many references. */
async function limited(files: Files) {
  const store = await testStore();
  const limit = { rows: 50, afterPart() {} };
  const write = store.write.bind(store);
  store.writeInParts = async (changes) => (await write(changes), limit.afterPart());
  store.write = async (changes: any) => {
    let rows = await store.count(Reference, { sceneId: { in: filesLosingFacts(changes) } });
    for (const change of changes) {
      if (change.kind === Reference) rows += change.rows?.length ?? 0;
      if (change.kind === ContentPack)
        for (const pack of change.rows ?? []) rows += rowCountOf(pack);
    }
    if (rows > limit.rows) throw new StoreMemoryError('No room.');
    return write(changes);
  };
  const library = libraryOn(store, tempFolder(files));
  onTestFinished(() => library.indexer.close());
  const states = async () =>
    (
      await library.query(`{ scenes { nodes {
        name readState problems { code } objects { totalCount } references { totalCount }
      } } }`)
    ).scenes.nodes.map(({ name, readState, problems, objects, references }: any) =>
      [
        name,
        readState,
        objects.totalCount,
        references.totalCount,
        ...problems.map(({ code }) => code),
      ].join(' '),
    );
  return { ...library, limit, states };
}

it('divides a batch, and gives up only the contents of a scene that does not fit alone', async () => {
  const { index, states, limit, query } = await limited({
    'a.max': withObjects(20),
    'b.max': withObjects(60),
    'c.max': withObjects(20),
  });
  await index();
  expect(await states()).toEqual([
    'a.max COMPLETE 21 1',
    'b.max COMPLETE 0 1 CONTENTS_NOT_STORED',
    'c.max COMPLETE 21 1',
  ]);
  const { scene } = await query(`{ scene(path: "b.max") {
    plugins { totalCount } references { nodes { visibility } }
  } }`);
  expect(scene.plugins.totalCount).toBeGreaterThan(0);
  expect(scene.references.nodes).toEqual([{ visibility: 'UNKNOWN' }]);
  expect(await index()).toMatchObject({ scenesRead: 0 });

  limit.rows = Infinity;
  await index({ force: true });
  expect((await states())[1]).toBe('b.max COMPLETE 61 1');
});

it('doubts every file while not even the references of a scene fit', async () => {
  const library = await limited({ 'a.max': withPaths(60), ...filesNamed('n1.png') });
  await library.index();
  expect(await library.states()).toEqual(['a.max UNREADABLE 0 0 NOT_STORED']);
  expect(await verdictsIn(library)).not.toEqual({ 'n1.png': 'NOT_USED' });
});

it('follows again, and replaces, more references than one write can hold', async () => {
  const library = await limited({ 'a.max': withPaths(60) });
  const { index, limit, folder, query } = library;
  limit.rows = Infinity;
  await index();
  limit.rows = 50;
  writeFiles(folder, filesNamed(...numbered(60, '.png')));
  await index();
  expect(Object.values(await statusesIn(library))).toEqual(new Array(60).fill('OK'));
  expect(await caveatsIn(library)).toEqual([]);

  writeFiles(folder, { 'a.max': withPaths(2) });
  await index();
  expect(await library.states()).toEqual(['a.max COMPLETE 0 2']);
  const { history } = await query(
    '{ history(path: "a.max") { nodes { changes { totalCount } } } }',
  );
  expect(history.nodes).toEqual([{ changes: { totalCount: 58 } }]);
});

it('removes scenes a few at a time, and reads one again that is back after a kill', async () => {
  const library = await limited({ 'sets/a.max': withPaths(60), 'b.max': sceneWith('b.png') });
  const { index, limit, folder, states } = library;
  limit.rows = Infinity;
  await index();
  const [whole, away] = [await states(), `${tempFolder()}/sets`];

  let parts = 0;
  limit.rows = 50;
  limit.afterPart = () => expect(++parts, 'killed').not.toBe(2);
  renameSync(`${folder}/sets`, away);
  await expect(index()).rejects.toThrow('killed');
  expect(await caveatsIn(library)).toEqual(
    expect.arrayContaining(['INDEX_UNFINISHED', 'PENDING_SCENES']),
  );
  renameSync(away, `${folder}/sets`);
  limit.rows = Infinity;
  await index();
  expect(await states()).toEqual(whole);

  limit.rows = 50;
  renameSync(`${folder}/sets`, away);
  await index();
  expect([await states(), await caveatsIn(library)]).toEqual([['b.max COMPLETE 1 1'], []]);
});
