import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildScene, sceneStreams } from '../../../examples/sample/builder/index.ts';
import { kinds } from '../../../src/graph/model/index.ts';
import { parseMapping } from '../../../src/paths/mappings.ts';
import { writeContainer } from '../../maxfile/compound/write-container.ts';
import { indexedLibrary, type Library } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder, writeFiles } from '../../support/temp.ts';

const uses = (...bitmaps: string[]) => buildScene({ bitmaps });

async function statuses(library: Library) {
  const { references } = await library.query('{ references { nodes { status target { path } } } }');
  return references.nodes.map(
    ({ status, target }: any) => `${status} ${target.path.replace(library.folder, '')}`,
  );
}

async function fileNames(library: Library) {
  const { files } = await library.query('{ files { nodes { name exists } } }');
  return files.nodes.map(({ name, exists }: any) => (exists ? name : `(${name})`));
}

async function caveats(library: Library) {
  const { summary } = await library.query('{ summary { caveats { code } } }');
  return summary.caveats.map(({ code }: any) => code);
}

describeStores('indexing again', (engine) => {
  it('reads only what changed', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': uses('x.txt'),
      'b.max': uses('y.txt'),
      'x.txt': '',
    });
    expect(await library.index()).toMatchObject({
      added: 0,
      changed: 0,
      removed: 0,
      scenesRead: 0,
      scenesResolved: 0,
    });

    writeFiles(library.folder, { 'b.max': uses('x.txt') });
    expect(await library.index()).toMatchObject({ changed: 1, scenesRead: 1, scenesResolved: 0 });
    expect(await library.impact('x.txt')).toEqual(['1 a.max', '1 b.max']);
    expect(await fileNames(library)).toEqual(['a.max', 'b.max', 'x.txt']);
    expect(await library.index({ force: true })).toMatchObject({ scenesRead: 2 });
  });

  it('lets a deleted scene leave, and keeps it as a missing file while another names it', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ xrefs: ['sets/b.max'] }),
      'sets/b.max': uses('gone.png'),
    });
    const idOfB = async () => (await library.query('{ file(path: "b.max") { id } }')).file.id;
    const id = await idOfB();
    rmSync(`${library.folder}/sets`, { recursive: true });
    await library.index();
    expect(await fileNames(library)).toEqual(['a.max', '(b.max)']);
    expect(await statuses(library)).toEqual(['MISSING /sets/b.max']);
    expect(await idOfB()).toBe(id);
  });

  it('follows a file that appears, moves and vanishes, without reading the scene', async () => {
    const library = await indexedLibrary(engine, {
      'scenes/a.max': uses('P:\\maps\\WOOD.JPG'),
      'b.max': uses('other.png'),
    });
    const after = async (change: () => void) => {
      change();
      expect(await library.index()).toMatchObject({ scenesRead: 0, scenesResolved: 1 });
      return (await statuses(library))[1];
    };
    const at = (path: string) => `${library.folder}/${path}`;
    expect(await after(() => writeFiles(at(''), { 'scenes/old/wood.jpg': '' }))).toBe(
      'FOUND_ELSEWHERE /scenes/old/wood.jpg',
    );
    expect(await after(() => renameSync(at('scenes/old'), at('maps')))).toBe('OK /maps/wood.jpg');
    expect(await after(() => rmSync(at('maps/wood.jpg')))).toMatch(/^MISSING \/maps\/wood.jpg$/i);
  });

  it('notices new tiles, a changed image list and a changed project file', async () => {
    const library = await indexedLibrary(engine, {
      'scenes/a.max': uses('P:\\skin.<UDIM>.exr', 'P:\\fire.ifl', 'C:\\old\\wood.jpg'),
      'skin.1001.exr': '',
      'fire.ifl': 'f1.png\n',
      'maps/wood.jpg': '',
    });
    for (const [files, name] of [
      [{ 'skin.1002.exr': '' }, 'skin.1002.exr'],
      [{ 'fire.ifl': 'f1.png\nf2.png\n' }, 'f2.png'],
      [{ 'p.mxp': '[BitmapDirs]\nDir1=.\\maps\n' }, 'maps/wood.jpg'],
    ] as const) {
      expect(await library.impact(name)).toEqual([]);
      writeFiles(library.folder, files);
      await library.index();
      expect(await library.impact(name)).toEqual(['1 a.max']);
    }

    const lacking = async () =>
      (await library.query('{ references(lacksFiles: true) { totalCount } }')).references
        .totalCount;
    expect(await lacking()).toBe(1);
    writeFiles(library.folder, { 'f1.png': '', 'f2.png': '' });
    await library.index();
    expect(await lacking()).toBe(0);
  });

  it('notices files that come, change and go outside the indexed folders', async () => {
    const outside = tempFolder();
    const library = await indexedLibrary(engine, { 'a.max': uses('T:\\new\\wood.txt') });
    await library.index({ settings: { mappings: [parseMapping(`T:\\=${outside}`)] } });
    const target = async () => {
      await library.index();
      return (await library.query('{ file(path: "T:/new/wood.txt") { exists size } }')).file;
    };
    writeFiles(outside, { 'new/wood.txt': 'a' });
    expect(await target()).toEqual({ exists: true, size: 1 });
    writeFiles(outside, { 'new/wood.txt': 'abc' });
    expect(await target()).toEqual({ exists: true, size: 3 });
    rmSync(`${outside}/new/wood.txt`);
    expect(await target()).toEqual({ exists: false, size: null });
    expect(await statuses(library)).toEqual([`MISSING ${outside}/new/wood.txt`]);
  });

  it('notices a folder that appears in one of many search paths', async () => {
    const outside = tempFolder();
    const library = await indexedLibrary(engine, { 'a.max': uses('new\\wood.txt') });
    const searchPaths = Array.from({ length: 20 }, (_, at) => `${outside}/${at}`);
    await library.index({ settings: { searchPaths } });
    writeFiles(outside, { '7/new/wood.txt': '' });
    await library.index();
    expect(await statuses(library)).toEqual([`FOUND_ELSEWHERE ${outside}/7/new/wood.txt`]);
  });

  it('remembers mappings, and forgets them when told to', async () => {
    const library = await indexedLibrary(engine, { 's/a.max': uses('P:\\x.txt'), 'x.txt': '' });
    await library.index({ force: true });
    expect(await statuses(library)).toEqual(['OK /x.txt']);
    await library.index({ resetSettings: true });
    expect(await statuses(library)).toEqual(['MISSING P:/x.txt']);
  });

  it('keeps the last good facts of a scene that turns unreadable, and says so', async () => {
    const good = uses('x.txt');
    const library = await indexedLibrary(engine, { 'a.max': good, 'never.max': '' });
    const scenes = async () =>
      (await library.query('{ scenes { nodes { readState problems { code } } } }')).scenes.nodes;
    writeFiles(library.folder, {
      'a.max': 'version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n',
      'x.txt': '',
    });
    await library.index();
    expect(await scenes()).toEqual([
      {
        readState: 'STALE',
        problems: [{ code: expect.stringContaining('LFS') }, { code: 'STALE_FACTS' }],
      },
      { readState: 'UNREADABLE', problems: [{ code: expect.stringContaining('EMPTY') }] },
    ]);
    expect(await statuses(library)).toEqual(['OK /x.txt']);
    expect(await caveats(library)).toEqual(['UNREADABLE_SCENES']);

    writeFiles(library.folder, { 'a.max': good });
    await library.index();
    expect((await scenes())[0]).toEqual({ readState: 'COMPLETE', problems: [] });
  });

  it('keeps the last good facts of a scene that is cut off', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses('x.txt') });
    const saving = writeContainer(sceneStreams({ bitmaps: ['y.txt'], padding: 100_000 }));
    writeFiles(library.folder, { 'a.max': saving.subarray(0, -20_000) });
    await library.index();
    const { scene } = await library.query('{ scene(path: "a.max") { problems { code } } }');
    expect(scene.problems).toEqual([{ code: 'TRUNCATED' }, { code: 'STALE_FACTS' }]);
    expect(await library.impact('x.txt')).toEqual(['1 a.max']);
  });

  it('stores absurdly long paths, and keeps them apart', async () => {
    const long = '木'.repeat(9000);
    const library = await indexedLibrary(engine, {
      'a.max': uses(`${long}1.png`, `${long}2.png`, `${long}.<UDIM>.png`),
    });
    expect(await library.query('{ summary { missingFileCount } }')).toEqual({
      summary: { missingFileCount: 3 },
    });
  });

  it("takes Unity's .mat for an asset and SHOT.MAX for a scene", async () => {
    const library = await indexedLibrary(engine, {
      'u.mat': '%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n',
      'SHOT.MAX': uses('u.mat'),
    });
    const { files } = await library.query('{ files { nodes { __typename problems { code } } } }');
    expect(files.nodes).toEqual([
      { __typename: 'Scene', problems: [] },
      { __typename: 'Asset', problems: [] },
    ]);
  });

  it('refreshes only the paths that it is given', async () => {
    const library = await indexedLibrary(engine, {
      'a/1.max': uses(),
      'a/deep/2.max': uses(),
      'b/3.max': uses(),
      'c/4.max': uses(),
    });
    writeFiles(library.folder, {
      'a/new/sub/5.max': uses(),
      'a/deep/6.max': uses(),
      'b/7.max': uses(),
    });
    rmSync(`${library.folder}/c`, { recursive: true });
    await library.indexer.refresh([
      `${library.folder}/a/new/sub/5.max`,
      `${library.folder}/c/4.max`,
    ]);
    expect(await fileNames(library)).toEqual(['1.max', '2.max', '5.max', '3.max']);
    await library.indexer.index(`${library.folder}/a`);
    expect(await fileNames(library)).toEqual(['1.max', '2.max', '6.max', '5.max', '3.max']);
  });
});

describeStores('several folders', (engine) => {
  async function scenesAndMaps() {
    const maps = tempFolder({ 'wood.txt': '' });
    const library = await indexedLibrary(engine, { 'a.max': uses('T:\\wood.txt', 'T:\\late.txt') });
    await library.index({ settings: { mappings: [parseMapping(`T:\\=${maps}`)] } });
    await library.indexer.index(maps);
    return { library, maps };
  }

  it("mends one folder's references when another gains a file", async () => {
    const { library, maps } = await scenesAndMaps();
    writeFiles(maps, { 'late.txt': '' });
    await library.indexer.index(maps);
    expect(await statuses(library)).toEqual([`OK ${maps}/wood.txt`, `OK ${maps}/late.txt`]);
    expect(await caveats(library)).toEqual([]);
  });

  it.each(['gone', 'empty'])('keeps the graph of a folder that is %s', async (state) => {
    const { library, maps } = await scenesAndMaps();
    const before = await statuses(library);
    rmSync(maps, { recursive: true });
    if (state === 'empty') mkdirSync(maps);
    await expect(library.indexer.index(maps)).rejects.toMatchObject({
      code: 'FOLDER_UNREACHABLE',
      message: expect.stringContaining(maps),
    });
    await library.index();
    expect(await statuses(library)).toEqual(before);
    expect(await caveats(library)).toEqual(['FOLDER_UNREACHABLE']);
  });

  it('lets a folder take over one inside it, with its mappings', async () => {
    const outer = tempFolder({
      'in/s/a.max': uses('T:\\x.txt'),
      'in/x.txt': '',
      'in/old/y.txt': '',
      'b.max': uses(),
    });
    const library = await indexedLibrary(engine, {});
    await library.indexer.forget(library.folder);
    await library.indexer.index(`${outer}/in`, {
      settings: { mappings: [parseMapping(`T:\\=${outer}/in`)] },
    });
    rmSync(`${outer}/in/old`, { recursive: true });
    expect(await library.indexer.index(outer)).toMatchObject({ scenesRead: 1, removed: 1 });
    expect(await library.query('{ folders { path fileCount } }')).toEqual({
      folders: [{ path: outer, fileCount: 3 }],
    });
    expect(await statuses(library)).toEqual([`OK ${outer}/in/x.txt`]);
  });

  it('leaves nothing behind of forgotten folders', async () => {
    const { library, maps } = await scenesAndMaps();
    await library.indexer.forget(maps);
    expect(await statuses(library)).toEqual([`OK ${maps}/wood.txt`, `MISSING ${maps}/late.txt`]);
    await library.indexer.forget(library.folder);
    // The log of changes still tells subscribers that the files have left.
    for (const kind of kinds.filter(({ name }) => name !== 'GraphEvent'))
      expect([kind.name, await library.store.count(kind)]).toEqual([kind.name, 0]);
  });
});

describeStores('folders as they are', (engine) => {
  it('leaves out version control, and says when an ignored scene could change an answer', async () => {
    const library = await indexedLibrary(engine, {
      '.git/a.max': uses('x.txt'),
      'p/AutoBack/b.max': uses('P:\\x.txt'),
      'x.txt': '',
      '._c.max': 'x',
    });
    expect(await fileNames(library)).toEqual(['b.max', 'x.txt']);
    await library.index({ settings: { ignore: ['autoback'] } });
    expect(await fileNames(library)).toEqual(['x.txt']);
    expect(await caveats(library)).toEqual(['IGNORED_SCENES']);
  });

  it.skipIf(process.platform !== 'linux')(
    'keeps names apart that differ only in case',
    async () => {
      const library = await indexedLibrary(engine, {
        'a.max': uses('m/x.txt'),
        'b.max': uses('m/X.txt'),
        'm/x.txt': '',
      });
      writeFileSync(`${library.folder}/m/X.txt`, '');
      await library.index();
      expect(await library.impact(`${library.folder}/m/x.txt`)).toEqual(['1 a.max']);
      expect(await library.impact(`${library.folder}/m/X.txt`)).toEqual(['1 b.max']);
      rmSync(`${library.folder}/m/X.txt`);
      await library.index();
      expect(await statuses(library)).toEqual(['OK /m/x.txt', 'OK /m/x.txt']);
      expect(await fileNames(library)).toEqual(['a.max', 'b.max', 'x.txt']);
    },
  );

  it.skipIf(process.platform === 'win32')(
    'follows links once, also in a circle and out of the folder',
    async () => {
      const outside = tempFolder({
        'lib/c.max': uses('P:\\x.txt'),
        'one/d.max': uses('P:\\x.txt'),
        'one/not.max': uses('P:\\x.txt'),
      });
      const library = await indexedLibrary(engine, {
        's/a.max': uses('P:\\s\\up\\x.txt'),
        'x.txt': '',
      });
      const links = {
        's/up': '..',
        above: '..',
        self: 'self',
        lib: `${outside}/lib`,
        'd.max': `${outside}/one/d.max`,
      };
      for (const [name, target] of Object.entries(links))
        symlinkSync(target, `${library.folder}/${name}`);
      await library.index();
      const all = ['1 a.max', '1 c.max', '1 d.max'];
      expect((await library.impact('P:\\s\\up\\s\\up\\x.txt')).sort()).toEqual(all);

      renameSync(`${outside}/lib`, `${outside}/unmounted`);
      await library.index();
      expect((await library.impact('x.txt')).sort()).toEqual(all);
      expect(await caveats(library)).toEqual(['UNREADABLE_DIRECTORIES']);

      for (const name of ['lib', 'd.max']) rmSync(`${library.folder}/${name}`);
      await library.index();
      expect(await library.impact('x.txt')).toEqual(['1 a.max']);
    },
  );
});
