import { chmodSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { indexedLibrary } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder, writeFiles, type Files } from '../../support/temp.ts';
import {
  apply,
  inGraph,
  planMerge,
  planQuarantine,
  snapshot,
  undo,
  warningCodes,
} from '../helpers.ts';
import { materialX } from './documents.ts';

const removed = ({ files }: any) =>
  files
    .filter(({ action }: any) => action === 'REMOVE')
    .map(({ path }: any) => path.split('/').at(-1));

describeStores('quarantine', (engine) => {
  const files = {
    'shots/a.max': buildScene({ bitmaps: ['P:\\tex\\used.png', 'Z:\\maybe.png'] }),
    'tex/used.png': 'used',
    'tex/used.tx': 'companion',
    'tex/maybe.png': 'maybe',
    'tex/old.png': 'old',
    'tex/old.png.meta': 'guid',
    'old/look.mtlx': materialX('named.png'),
    'old/named.png': 'named',
    'src/main.cs': 'class A {}',
  };

  it('takes surely unused files of the kinds that scenes use, and undo brings them back', async () => {
    const library = await indexedLibrary(engine, files);
    const before = snapshot(library.folder);
    const applied = await apply(library, await planQuarantine(library, {}));
    expect(applied).toMatchObject({ kind: 'QUARANTINE', state: 'APPLIED', warnings: [] });
    expect(removed(applied)).toEqual(['look.mtlx', 'old.png']);
    expect(applied.files[1].destination).toMatch(/_scenetrace-quarantine\/[^/]+\/tex\/old\.png$/);
    expect(readFileSync(applied.files[1].destination, 'utf8')).toBe('old');
    expect(existsSync(`${library.folder}/tex/old.png`)).toBe(false);

    await library.index();
    expect(removed(await planQuarantine(library, {}))).toEqual(['named.png']);
    expect(removed(await planQuarantine(library, { allKinds: true, folder: 'P:\\src' }))).toEqual([
      'main.cs',
    ]);
    expect((await undo(library, applied)).state).toBe('UNDONE');
    expect(snapshot(library.folder)).toEqual(before);
  });

  it.each([
    ['used.png', /is used/],
    ['used.tx', /possibly used/],
    ['maybe.png', /possibly used/],
    ['a.max', /is a scene/],
  ])('refuses %s by name', async (name, cause) => {
    const library = await indexedLibrary(engine, files);
    expect((await planQuarantine(library, { files: [name, 'old.png'] })).refusal).toMatch(cause);
  });

  it('takes nothing while a scene cannot be read, or once a user has come', async () => {
    const library = await indexedLibrary(engine, files);
    const planned = await planQuarantine(library, {});
    writeFiles(library.folder, {
      'shots/b.max': buildScene({ objects: [{ name: 'Box', userProperties: 'skin = old.png' }] }),
    });
    expect((await apply(library, planned)).state).toBe('FAILED');
    expect(existsSync(`${library.folder}/tex/old.png`)).toBe(true);

    writeFiles(library.folder, { 'shots/b.max': 'cut off' });
    await library.index();
    expect(await planQuarantine(library, {})).toMatchObject({
      files: [],
      refusal: expect.stringContaining('b.max'),
    });
  });

  it('leaves out a read-only file, and takes no folder that is indexed or outside', async () => {
    const library = await indexedLibrary(engine, files);
    chmodSync(`${library.folder}/tex/old.png`, 0o444);
    const planned = await planQuarantine(library, {});
    expect([removed(planned), warningCodes(planned)]).toEqual([['look.mtlx'], ['LEFT_OUT']]);
    await expect(planQuarantine(library, { to: 'P:\\aside' })).rejects.toThrow(/is indexed/);
    await expect(planQuarantine(library, { to: tempFolder() })).rejects.toThrow(/NOT_INDEXED/);
  });
});

describeStores('merging duplicates', (engine) => {
  it('points all users at one file, quarantines the others, and is undone', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ bitmaps: ['P:\\one\\oak.png', 'two\\wood.png', 'Z:\\x\\three.png'] }),
      'look.mtlx': materialX('two/wood.png'),
      'one/oak.png': 'oak',
      'two/wood.png': 'oak',
      'three/three.png': 'oak',
      'one/elm.png': 'elm',
    });
    const before = snapshot(library.folder);
    const applied = await apply(library, await planMerge(library, { keep: 'oak.png' }));
    expect(applied).toMatchObject({ kind: 'MERGE', state: 'APPLIED', warnings: [] });
    expect(removed(applied)).toEqual(['three.png', 'wood.png']);
    expect(await inGraph(library, 'a.max')).toEqual([
      'OK P:\\one\\oak.png',
      'OK one\\oak.png',
      'OK P:\\one\\oak.png',
    ]);
    expect(readFileSync(`${library.folder}/look.mtlx`, 'utf8')).toBe(materialX('one/oak.png'));
    await undo(library, applied);
    expect(snapshot(library.folder)).toEqual(before);
    await expect(planMerge(library, { keep: 'oak.png', copies: ['elm.png'] })).rejects.toThrow(
      /not known to have the content/,
    );
  });

  it.each<[string, (folder: string) => void]>([
    ['changed', (folder) => writeFiles(folder, { 'one/oak.png': 'elm' })],
    ['gone', (folder) => rmSync(`${folder}/one/oak.png`)],
  ])('does nothing once the file that stays has %s', async (_, change) => {
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ bitmaps: ['two\\wood.png'] }),
      'one/oak.png': 'oak',
      'two/wood.png': 'oak',
    });
    const planned = await planMerge(library, { keep: 'oak.png' });
    change(library.folder);
    const before = snapshot(library.folder);
    const { state, files } = await apply(library, planned);
    expect([state, files[0].reason]).toEqual(['FAILED', expect.stringContaining('was to stay')]);
    expect(snapshot(library.folder)).toEqual(before);
  });

  it.each<[string, string, Files, RegExp]>([
    [
      'an output that would stay',
      'one/oak.png',
      { 'a.max': buildScene({ renderOutput: 'P:\\one\\oak.png' }), 'two/w.png': 'oak' },
      /a\.max writes/,
    ],
    [
      'a tile',
      'one/oak.png',
      { 'a.max': buildScene({ bitmaps: ['two\\t.<UDIM>.png'] }), 'two/t.1001.png': 'oak' },
      /one of the set/,
    ],
    [
      'a possible user',
      'one/oak.png',
      { 's/a.max': buildScene({ bitmaps: ['Z:\\w.png'] }), 'two/w.png': 'oak' },
      /possible user/,
    ],
    ['a companion', 'one/oak.png', { 'two/w.png': 'oak', 'two/w.tx': 'tx' }, /belongs with it/],
    [
      'a document with other files',
      'one/l.mtlx',
      {
        'one/l.mtlx': materialX('d.png'),
        'two/l.mtlx': materialX('d.png'),
        'one/d.png': '1',
        'two/d.png': '2',
      },
      /leads to/,
    ],
  ])('is refused for %s', async (_, keep, files, cause) => {
    const library = await indexedLibrary(engine, { 'one/oak.png': 'oak', ...files });
    expect((await planMerge(library, { keep })).refusal).toMatch(cause);
  });
});
