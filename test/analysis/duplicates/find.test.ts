import { linkSync, rmSync, utimesSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { ContentHash } from '../../../src/graph/model/content-hashes.ts';
import { fileId } from '../../../src/graph/model/ids.ts';
import { update } from '../../../src/graph/query/change.ts';
import { indexedLibrary, type Library } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { writeFiles } from '../../support/temp.ts';

const large = (start: string, end: string) => start + '.'.repeat(100_000) + end;

async function duplicates(library: Library, args = 'first: 100') {
  const { duplicates: found } = await library.query(
    `{ duplicates(${args}) { wastedBytes caveats { code } nodes { wastedBytes suggestedKeep { name } files { name } } } }`,
  );
  return {
    ...found,
    names: found.nodes.map(({ files }: any) => files.map(({ name }: any) => name)),
  };
}

describeStores('duplicates', (engine) => {
  const files = {
    'a.png': large('a', 'a'),
    'b.png': large('a', 'a'),
    'c.png': large('a', 'c'),
    'd.png': large('d', 'a'),
    'lone.png': 'of its own size',
    'x.cs': 'code',
    'y.cs': 'code',
    'empty1.png': '',
    'empty2.png': '',
    's.max': buildScene({ bitmaps: ['b.png'] }),
  };

  it('are grouped by content, and only what is needed is hashed', async () => {
    const library = await indexedLibrary(engine, files);
    const found = await duplicates(library);
    expect(found).toMatchObject({
      names: [
        ['a.png', 'b.png'],
        ['x.cs', 'y.cs'],
      ],
      wastedBytes: 100_006,
      caveats: [],
    });
    expect(found.nodes[0].suggestedKeep.name).toBe('b.png');
    const hashed = new Map(
      (await library.store.find(ContentHash)).map(({ id, whole }) => [id, whole !== null]),
    );
    expect(
      ['a', 'c', 'd', 'lone'].map((name) => hashed.get(fileId(`${library.folder}/${name}.png`))),
    ).toEqual([true, true, false, undefined]);
    expect((await duplicates(library, 'sceneKinds: true')).names).toEqual([['a.png', 'b.png']]);
    expect((await duplicates(library, 'minSize: 5')).names).toEqual([['a.png', 'b.png']]);
  });

  it('use a remembered hash until the file changes, and forget it with the file', async () => {
    const library = await indexedLibrary(engine, files);
    const { folder, store } = library;
    await duplicates(library);
    await store.write([
      update(ContentHash, { id: fileId(`${folder}/a.png`) }, { whole: 'remembered' }),
    ]);
    expect((await duplicates(library)).names).toEqual([['x.cs', 'y.cs']]);

    writeFiles(folder, { 'a.png': large('a', 'c') });
    utimesSync(`${folder}/a.png`, 1000, 1000);
    rmSync(`${folder}/y.cs`);
    expect(await duplicates(library)).toMatchObject({
      names: [['a.png', 'c.png']],
      caveats: [{ code: 'NOT_COMPARED' }],
    });
    await library.index();
    expect(await store.count(ContentHash, { id: fileId(`${folder}/y.cs`) })).toBe(0);
  });

  it('waste nothing as hard links', async () => {
    const library = await indexedLibrary(engine, { 'a.png': 'oak' });
    linkSync(`${library.folder}/a.png`, `${library.folder}/b.png`);
    await library.index();
    expect(await duplicates(library)).toMatchObject({
      names: [['a.png', 'b.png']],
      wastedBytes: 0,
    });
  });
});
