import { renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { parseMapping } from '../../../src/paths/mappings.ts';
import { verdictsIn } from '../../support/answers.ts';
import { indexedLibrary } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder } from '../../support/temp.ts';

const UNUSED = `{
  assets(unused: true) { nodes { path wantedBy { totalCount nodes { storedPath } } } }
  summary { caveats { code } }
}`;

describeStores('a file that only seems unused', (engine) => {
  // No mapping covers Q:, where the workstations have these files.
  it.each([
    ['is a tile of a missing pattern', 'Q:\\maps\\skin.<UDIM>.txt', 'maps/skin.1001.txt', {}],
    ['is missed by an image list', 'a.ifl', 'maps/f1.txt', { 's/a.ifl': 'Q:\\maps\\F1.txt' }],
    [
      'has a stand-in beside the scene',
      'Q:\\maps\\wood.txt',
      'maps/wood.txt',
      { 's/wood.txt': '' },
    ],
    ['has stand-in tiles', 'Q:\\maps\\t.<UDIM>.txt', 'maps/t.1002.txt', { 's/t.1001.txt': '' }],
  ])('is wanted when it %s', async (_, storedPath, path, more) => {
    const library = await indexedLibrary(engine, {
      's/a.max': buildScene({ bitmaps: [storedPath] }),
      [path]: '',
      'spare.txt': '',
      ...more,
    });
    expect((await library.query(UNUSED)).assets.nodes).toEqual([
      { path: `${library.folder}/${path}`, wantedBy: { totalCount: 1, nodes: [{ storedPath }] } },
      { path: `${library.folder}/spare.txt`, wantedBy: { totalCount: 0, nodes: [] } },
    ]);
    const { impact } = await library.query(`{ impact(path: "P:/${path}") { caveats { code } } }`);
    expect(impact.caveats).toEqual([{ code: 'MISSING_NAMESAKES' }]);
    const used = await library.query(
      '{ assets(unused: false, exists: true) { nodes { wantedBy { nodes { id } } } } }',
    );
    expect(used.assets.nodes.flatMap(({ wantedBy }: any) => wantedBy.nodes)).toEqual([]);
  });

  it('is not wanted when the stored path was looked at, and is not this file', async () => {
    const library = await indexedLibrary(engine, {
      's/a.max': buildScene({ bitmaps: ['P:\\gone\\wood.txt'] }),
      's/wood.txt': '',
      'maps/wood.txt': '',
    });
    expect((await library.query(UNUSED)).assets.nodes).toMatchObject([
      { wantedBy: { totalCount: 0 } },
    ]);
  });

  it.each([
    ['an image list that a scene may mean', 'Q:\\maps\\fire.ifl', 'NAME_IN_TEXT'],
    ['a folder that a scene names', 'P:\\maps', 'NAMED_FOLDER'],
  ])('is possibly used when it is in %s', async (_, storedPath, kind) => {
    const library = await indexedLibrary(engine, {
      's/a.max': buildScene({ bitmaps: [storedPath] }),
      'lists/fire.ifl': kind === 'NAME_IN_TEXT' ? 'f1.txt' : '',
      'maps/f1.txt': '',
    });
    expect(await verdictsIn(library)).toMatchObject({ 'maps/f1.txt': kind });
    // A program that knows no verdicts is not told that it is unused.
    const { assets, summary } = await library.query(UNUSED);
    expect(assets.nodes.map(({ path }: any) => path)).not.toContain(
      `${library.folder}/maps/f1.txt`,
    );
    expect(summary.caveats).toEqual([]);
  });
});

describeStores('an answer that may lack something', (engine) => {
  it('says so when a scene misses a namesake of one of the users', async () => {
    const library = await indexedLibrary(engine, {
      'shots/shot.max': buildScene({ xrefs: ['Q:\\sets\\set.max'] }),
      'sets/set.max': buildScene({ bitmaps: ['wood.txt'] }),
      'sets/wood.txt': '',
    });
    const { impact } = await library.query('{ impact(path: "wood.txt") { caveats { code } } }');
    expect(impact.caveats).toEqual([{ code: 'MISSING_NAMESAKES' }]);
  });

  it.each(['a.max', 'shot.max'])('says so when %s needs an unreadable list', async (name) => {
    const library = await indexedLibrary(engine, {
      'shot.max': buildScene({ xrefs: ['a.max'] }),
      'a.max': buildScene({ bitmaps: ['fire.ifl'] }),
      'fire.ifl': 'version https://git-lfs',
    });
    const { scene } = await library.query(
      `{ scene(path: "${name}") { dependencies { caveats { code } } } }`,
    );
    expect(scene.dependencies.caveats).toEqual([{ code: 'INCOMPLETE_SCENES' }]);
  });

  it.runIf(process.platform === 'linux').each<[string, (at: string) => void]>([
    ['name is not UTF-8', (at) => writeFileSync(Buffer.from(`${at}/sc\xe8ne.max`, 'latin1'), '')],
    ['link leads nowhere', (at) => symlinkSync(`${at}/annex/key`, `${at}/shot.max`)],
  ])("says so when a scene's %s", async (_, make) => {
    const library = await indexedLibrary(engine, { 'wood.txt': '' });
    make(library.folder);
    await library.index();
    const { summary } = await library.query(UNUSED);
    expect(summary.caveats).toEqual([{ code: 'UNREADABLE_DIRECTORIES' }]);
  });

  it('finds a file again whose folder was away during a run', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ bitmaps: ['maps\\wood.txt'] }),
      'maps/wood.txt': '',
    });
    const [here, away] = [`${library.folder}/maps`, `${tempFolder()}/maps`];
    await library.index({ force: true, holdBack: async () => (renameSync(here, away), []) });
    renameSync(away, here);
    await library.index();
    const { references } = await library.query('{ references { nodes { status } } }');
    expect(references.nodes).toEqual([{ status: 'OK' }]);
  });

  it.skipIf(process.platform === 'win32')('follows a mapping to a link', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ bitmaps: ['Q:\\wood.txt'] }),
      'wood.txt': '',
    });
    const link = `${tempFolder()}/current`;
    symlinkSync(library.folder, link);
    await library.index({ settings: { mappings: [parseMapping(`Q:=${link}`)] } });
    expect(await library.impact('Q:\\wood.txt')).toEqual(['1 a.max']);
  });
});
