import { expect, it, onTestFinished } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { ScenetraceError, StoreUnavailableError } from '../../src/errors.ts';
import { SceneObject } from '../../src/graph/model/contents/objects.ts';
import { ContentPack } from '../../src/graph/model/contents/pack/pack.ts';
import { UnpackedContents } from '../../src/graph/model/contents/pack/unpack.ts';
import { indexedLibrary, libraryOn } from '../support/library.ts';
import { describeStores } from '../support/stores.ts';
import { tempFolder, writeFiles } from '../support/temp.ts';

const scene = (name: string, map: string) => buildScene({ objects: [{ name }], bitmaps: [map] });

describeStores('a file whose rows the store refuses', (engine) => {
  /** While `refusal.error` is set, a write that holds an object named Bad fails with it. */
  async function refusing(files, error: Error) {
    const store = await engine.create();
    const refusal: { error: Error | null } = { error };
    const write = store.write.bind(store);
    const isBad = (change) =>
      change.kind === ContentPack &&
      change.rows?.some((pack) =>
        new UnpackedContents(pack).rows(SceneObject).some(({ name }) => name === 'Bad'),
      );
    store.write = (changes) =>
      refusal.error && changes.some(isBad) ? Promise.reject(refusal.error) : write(changes);
    const library = libraryOn(store, tempFolder(files));
    onTestFinished(() => library.close());
    const states = async () =>
      (
        await library.query('{ scenes { nodes { name readState problems { code } } } }')
      ).scenes.nodes
        .map(({ name, readState, problems }) => [name, readState, ...problems.map((p) => p.code)])
        .sort();
    return { library, refusal, states };
  }

  it.each([new Error('duplicate key'), new ScenetraceError('VALUE_TOO_LONG', 'long key')])(
    'costs no other file, keeps its old facts, and is tried again (%s)',
    async (error) => {
      const files = { 'a.max': scene('Good', 'a.png'), 'b.max': scene('Bad', 'b.png') };
      const { library, refusal, states } = await refusing(files, error);
      await library.index();
      expect(await states()).toEqual([
        ['a.max', 'COMPLETE'],
        ['b.max', 'UNREADABLE', 'NOT_STORED'],
      ]);

      writeFiles(library.folder, { 'a.max': scene('Bad', 'other.png') });
      await library.index();
      expect((await states())[0]).toEqual(['a.max', 'STALE', 'NOT_STORED', 'STALE_FACTS']);
      expect(await library.impact('a.png')).toEqual(['1 a.max']);

      refusal.error = null;
      await library.index();
      expect(await states()).toEqual([
        ['a.max', 'COMPLETE'],
        ['b.max', 'COMPLETE'],
      ]);
    },
  );

  it('is not blamed for a store that is down', async () => {
    const error = new StoreUnavailableError('The disk is full.');
    const { library } = await refusing({ 'b.max': scene('Bad', 'b.png') }, error);
    await expect(library.index()).rejects.toBe(error);
  });
});

describeStores('a scene whose contents are over the limit', (engine) => {
  it('keeps its references, and claims nothing about their use', async () => {
    const layer = 'a'.repeat(2 ** 20);
    const objects = Array.from({ length: 300 }, () => ({ name: 'Box', layer }));
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ objects, bitmaps: ['a.png'] }),
    });
    const { scenes } = await library.query(`{ scenes { nodes {
      problems { code } objects { totalCount } references { nodes { uses { nodes { place } } } }
    } } }`);
    expect(scenes.nodes).toEqual([
      {
        problems: [{ code: 'LIMIT_EXCEEDED' }],
        objects: { totalCount: 0 },
        references: { nodes: [{ uses: { nodes: [{ place: 'OTHER' }] } }] },
      },
    ]);
    expect(await library.impact('a.png')).toEqual(['1 a.max']);
  });
});
