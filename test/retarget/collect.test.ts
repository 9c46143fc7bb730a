import * as fs from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { File } from '../../src/graph/model/files.ts';
import { applyRetarget, planCollect as planLocally } from '../../src/retarget/index.ts';
import { indexedLibrary, libraryOn } from '../support/library.ts';
import { describeStores, testStore } from '../support/stores.ts';
import { tempFolder } from '../support/temp.ts';
import { apply, planCollect, snapshot, undo } from './helpers.ts';

const LISTS = ['scenetrace-packing-list.json', 'scenetrace-packing-list.txt'];
const FILES = {
  'shots/shot.max': buildScene({
    bitmaps: ['P:\\oak\\maps\\wood.jpg', 'P:\\hero\\skin.<UDIM>.exr', 'P:\\fx\\fire.ifl'],
    xrefs: ['P:\\a\\set.max', 'P:\\b\\set.max'],
    assets: [{ type: 'RenderOutput', path: 'P:\\out\\f.exr' }],
  }),
  'a/set.max': buildScene({ bitmaps: ['..\\pine\\maps\\wood.jpg'] }),
  'a/set.max.scenetrace.json': '{"version":1,"containers":[]}',
  'b/set.max': buildScene({ xrefs: [{ path: 'P:\\shots\\shot.max', overlay: true }] }),
  ...{ 'oak/maps/wood.jpg': 'oak', 'pine/maps/wood.jpg': 'pine', 'unused.jpg': '' },
  ...{ 'hero/skin.1001.exr': 'tile 1', 'hero/skin.1002.exr': 'tile 2' },
  ...{
    'fx/fire.ifl': 'f1.png 2\nP:\\frames\\f1.png\n',
    'fx/f1.png': 'near',
    'frames/f1.png': 'far',
  },
};

describeStores('collecting a scene', (engine) => {
  it('says so where an xref is not indexed', async () => {
    const library = await indexedLibrary(engine, { 'a.max': buildScene({ xrefs: ['new.max'] }) });
    fs.writeFileSync(`${library.folder}/new.max`, buildScene({}));
    expect((await planCollect(library, 'a.max', 'P:\\out')).warnings).toMatchObject([
      { code: 'DEPENDENCIES_UNKNOWN', message: expect.stringContaining('is not indexed') },
    ]);
  });

  it('says which files only stand in for the real ones', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ bitmaps: ['maps\\empty.png', 'maps\\lfs.png', 'maps\\oak.png'] }),
      'maps/empty.png': '',
      'maps/lfs.png': 'version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n',
      'maps/oak.png': 'oak',
    });
    const { warnings } = await apply(library, await planCollect(library, 'a.max', 'P:\\out'));
    expect(warnings).toMatchObject([
      { code: 'NOT_SELF_CONTAINED' },
      { code: 'NOT_SELF_CONTAINED' },
    ]);
    const list = JSON.parse(fs.readFileSync(`${library.folder}/out/${LISTS[0]}`, 'utf8'));
    expect(list.uncertain).toEqual(['a_files/maps/empty.png', 'a_files/maps/lfs.png']);
  });

  it('makes a folder that stands alone, with equal names kept apart', async () => {
    const library = await indexedLibrary(engine, FILES);
    const before = snapshot(library.folder);
    const applied = await apply(library, await planCollect(library, 'shot.max', 'P:\\send\\v1'));
    expect(applied).toMatchObject({ state: 'APPLIED', warnings: [] });
    expect(new Set(applied.changes.map(({ statusAfter }: any) => statusAfter))).toEqual(
      new Set(['OK']),
    );
    expect(snapshot(library.folder)).toMatchObject(before);

    const away = tempFolder();
    fs.cpSync(`${library.folder}/send/v1`, away, { recursive: true });
    const alone = libraryOn(await testStore(), away);
    onTestFinished(() => alone.indexer.close());
    await alone.index();
    const { scene, references } = await alone.query(`{
      scene(path: "shot.max") { dependencies { nodes { file { path name } } } }
      references(lacksFiles: true) { totalCount }
    }`);
    const contents = scene.dependencies.nodes
      .filter(({ file }: any) => !/max$|ifl$/.test(file.name))
      .map(({ file }: any) => fs.readFileSync(file.path, 'utf8'));
    expect(contents.sort()).toEqual(['far', 'near', 'oak', 'pine', 'tile 1', 'tile 2']);
    expect(references.totalCount).toBe(0);
    expect(fs.readdirSync(away)).toEqual([
      ...LISTS,
      'set.max',
      'set.max.scenetrace.json',
      'set_2.max',
      'shot.max',
      'shot_files',
    ]);

    expect((await undo(library, applied)).state).toBe('UNDONE');
    expect(snapshot(library.folder)).toEqual(before);
  });

  it('says what it could not bring along', async () => {
    const elsewhere = tempFolder({ 'private.jpg': 'private' });
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ bitmaps: ['P:\\gone.jpg', `${elsewhere}/private.jpg`] }),
    });
    const applied = await apply(library, await planCollect(library, 'a.max', 'P:\\send'));
    expect(applied.state).toBe('PARTLY_APPLIED');
    expect(applied.changes.map(({ reason }: any) => reason)).toEqual([
      expect.stringMatching(/missing/),
      expect.stringMatching(/outside the indexed folders/),
    ]);
    expect(fs.readdirSync(`${library.folder}/send`)).toEqual(['a.max', ...LISTS]);
  });

  it('needs an empty folder, which only the local user may have outside the indexed ones', async () => {
    const library = await indexedLibrary(engine, FILES);
    const elsewhere = tempFolder();
    await expect(planCollect(library, 'shot.max', 'P:\\fx')).rejects.toThrow(/not empty/);
    await expect(planCollect(library, 'shot.max', elsewhere)).rejects.toThrow(/NOT_INDEXED/);

    const local = { name: 'tester', local: true };
    const [scene] = await library.store.find(File, { where: { name: 'shot.max' } });
    const planned = await planLocally(library, local, [scene!], elsewhere);
    await expect(apply(library, planned)).rejects.toThrow(/NOT_INDEXED/);
    expect(fs.readdirSync(elsewhere)).toEqual([]);
    expect((await applyRetarget(library, local, planned.id)).state).toBe('APPLIED');
    expect(fs.readdirSync(elsewhere)).toContain('shot.max');
  });
});
