import * as fs from 'node:fs';
import { expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { CheckOut } from '../../src/graph/model/check-outs.ts';
import { parseMapping } from '../../src/paths/mappings.ts';
import { indexedLibrary, type Library } from '../support/library.ts';
import { describeStores } from '../support/stores.ts';
import { writeFiles } from '../support/temp.ts';
import { uses } from '../support/users.ts';
import { apply, checkOut, exactly, inGraph, planMove, storedPaths, undo } from './helpers.ts';
import { materialX } from './plan/documents.ts';

const FILES = {
  'tex/a.jpg': 'a',
  'tex/sub/b.jpg': 'b',
  'shots/a.max': uses('P:\\tex\\a.jpg', '..\\TEX\\sub\\b.jpg'),
};
const text = ({ folder }: Library, name: string) => fs.readFileSync(`${folder}/${name}`, 'utf8');
const names = ({ folder }: Library) => Object.keys(exactly(folder));

/** Applies a move that has no warning, runs `check`, and undoes it exactly. */
async function thereAndBack(
  library: Library,
  from: string | string[],
  to: string,
  check: (applied: any) => unknown,
) {
  const before = exactly(library.folder);
  const planned = await planMove(library, from, to);
  expect(planned).toMatchObject({ refusal: null, warnings: [] });
  const applied = await apply(library, planned);
  expect(applied.state, applied.files[0].reason).toBe('APPLIED');
  await check(applied);
  expect((await undo(library, planned)).state).toBe('UNDONE');
  expect(exactly(library.folder)).toEqual(before);
}

describeStores('moving a folder', (engine) => {
  it('takes all that is in it, also what the index lacks, and keeps times and modes', async () => {
    const library = await indexedLibrary(engine, FILES);
    const { folder } = library;
    await library.index({ settings: { ignore: ['*.bak'] } });
    writeFiles(folder, { 'tex/a.bak': 'old', 'tex/.git/object': 'git', 'tex/._a.jpg': '' });
    fs.chmodSync(`${folder}/tex/.git/object`, 0o444);
    fs.mkdirSync(`${folder}/tex/empty/deep`, { recursive: true, mode: 0o750 });
    for (const name of ['tex', 'tex/sub']) fs.utimesSync(`${folder}/${name}`, 1e9, 1e9);
    const times = (top: string) => ['', '/sub'].map((at) => fs.statSync(top + at).mtimeMs);
    const contents = exactly(`${folder}/tex`);
    await checkOut(library, 'tex/sub/b.jpg', 'tester');

    await thereAndBack(library, 'P:\\TEX', 'P:\\lib\\maps', async () => {
      expect(exactly(`${folder}/lib/maps`)).toEqual(contents);
      expect(times(`${folder}/lib/maps`).map(Math.floor)).toEqual([1e12, 1e12]);
      expect(fs.existsSync(`${folder}/tex`)).toBe(false);
      expect(await inGraph(library, 'a.max')).toEqual([
        'OK P:\\lib\\maps\\a.jpg',
        'OK ..\\lib\\maps\\sub\\b.jpg',
      ]);
      expect(await library.store.find(CheckOut)).toMatchObject([
        { path: `${folder}/lib/maps/sub/b.jpg` },
      ]);
    });
    expect(times(`${folder}/tex`).map(Math.floor)).toEqual([1e12, 1e12]);
    expect(await library.impact('P:\\tex\\sub\\b.jpg')).toEqual(['1 a.max']);
  });

  it('reads the destination as mv does, and never goes into itself or over another', async () => {
    const library = await indexedLibrary(engine, { ...FILES, 'old/tex/c.jpg': 'c' });
    const place = async (to: string) =>
      (await planMove(library, 'P:\\tex\\', to)).files[0].destination.replace(library.folder, '');
    expect(await place('maps')).toBe('/maps');
    expect(await place('P:\\maps.v2\\')).toBe('/maps.v2');
    expect(await place('P:\\shots')).toBe('/shots/tex');
    expect((await planMove(library, 'P:\\tex', 'P:\\old')).refusal).toMatch(/never overwritten/);
    await expect(place('P:\\tex\\sub')).rejects.toThrow(/into itself/);
    await expect(place('P:\\TEX\\new')).rejects.toThrow(/into itself/);
    await expect(place('P:\\Tex')).rejects.toThrow(/letter case/);
    await expect(place('P:\\aux')).rejects.toThrow(/device/);
    await expect(planMove(library, 'tex', 'maps')).rejects.toThrow(/AMBIGUOUS_PATH/);
  });

  it('touches only the paths in it that would not hold', async () => {
    const library = await indexedLibrary(engine, {
      'prop/whole.max': buildScene({
        bitmaps: ['maps\\a.jpg', 'maps\\lost.jpg', 'D:\\old\\a.jpg'],
        objects: [{ name: 'Box', userProperties: 'skin = b.jpg' }],
      }),
      'prop/chair.max': uses('maps\\a.jpg', '..\\tex\\c.jpg', 'P:\\prop\\maps\\b.jpg'),
      'prop/in.mtlx': materialX('maps/a.jpg'),
      'prop/out.mtlx': materialX('../tex/c.jpg'),
      'prop/list.ifl': 'maps\\a.jpg\r\n',
      'prop/main.ms': 'fileIn "lib/util.ms"\n',
      'prop/lib/util.ms': '1\n',
      ...{ 'prop/maps/a.jpg': 'a', 'prop/maps/b.jpg': 'b', 'tex/c.jpg': 'c' },
    });
    await thereAndBack(library, 'P:\\prop', 'P:\\lib\\chair', ({ changes, documentChanges }) => {
      expect(changes.map(({ scene, to }: any) => `${scene} ${to}`)).toEqual([
        'chair.max ..\\..\\tex\\c.jpg',
        'chair.max P:\\lib\\chair\\maps\\b.jpg',
      ]);
      expect(documentChanges).toMatchObject([{ to: '../../tex/c.jpg' }]);
    });
  });

  it('rewrites the includes of scripts that would break, in it and into it', async () => {
    const script = (way: string, name: string) =>
      `-- tool\r\nfileIn "${way}/${name}/util.ms"\r\ninclude @"${way}\\${name}\\util.ms"\r\nfileIn ("P:\\\\${name}\\\\util.ms")\r\nfileIn "own.ms"\r\n`;
    const library = await indexedLibrary(engine, {
      'tools/main.ms': script('..', 'shared'),
      ...{ 'tools/own.ms': '1\n', 'shared/util.ms': '1\n' },
    });
    await thereAndBack(library, 'P:\\tools', 'kit', ({ documentChanges }) =>
      expect(documentChanges).toEqual([]),
    );
    await thereAndBack(library, 'P:\\tools', 'P:\\a\\kit', () =>
      expect(text(library, 'a/kit/main.ms')).toBe(
        script('..', 'shared').replace('../', '../../').replace('..\\', '..\\..\\'),
      ),
    );
    await thereAndBack(library, 'P:\\shared', 'common', () =>
      expect(text(library, 'tools/main.ms')).toBe(script('..', 'common')),
    );
  });

  it('is stopped by text in it that names the old folder', async () => {
    const library = await indexedLibrary(engine, {
      'prop/a.jpg': 'a',
      'prop/a.max': buildScene({ objects: [{ name: 'B', userProperties: 'm = P:\\prop\\a.jpg' }] }),
    });
    expect((await planMove(library, 'P:\\prop', 'chair')).refusal).toMatch(/possible user/);
  });

  it('retargets paths to the folder itself, to outputs, to sets and to what is missing', async () => {
    const stored = ['P:\\fx\\', 'P:\\fx\\sub', 'P:\\fx\\lost.jpg', 'P:\\fx\\t.<UDIM>.exr'];
    const library = await indexedLibrary(engine, {
      'shots/a.max': buildScene({ bitmaps: [...stored, 'P:\\fx\\<attr:skin>.png'] }),
      'shots/b.max': buildScene({ assets: [{ type: 'RenderOutput', path: 'P:\\fx\\out\\r.exr' }] }),
      ...{ 'fx/sub/cache.bin': '', 'fx/t.1001.exr': '', 'fx/red.png': '' },
    });
    const all = () => ['a', 'b'].flatMap((at) => storedPaths(`${library.folder}/shots/${at}.max`));
    const before = all();
    await thereAndBack(library, 'P:\\fx', 'sim', () =>
      expect(all()).toEqual(before.map((path) => path.replace('fx', 'sim'))),
    );
  });

  it("follows a project's folders and user paths, into it and out of it", async () => {
    const mxp = (...paths: string[]) =>
      `[Directories]\r\nProjectFolder=${paths[0]}\r\nImages=${paths[1]}\r\n[BitmapDirs]\r\nDir1=${paths[1]}\r\nDir2=${paths[2]}\r\nDir3=C:\\Max\\maps\r\n`;
    const library = await indexedLibrary(engine, {
      'job/job.mxp': Buffer.from(`\ufeff${mxp('P:\\job', '.\\tex', '..\\shared\\')}`, 'utf16le'),
      'job/scenes/a.max': uses('a.jpg', 'b.jpg'),
      ...{ 'job/tex/a.jpg': 'a', 'shared/b.jpg': 'b' },
    });
    const check = (path: string, wanted: string) => async (applied: any) => {
      expect(fs.readFileSync(`${library.folder}/${path}`, 'utf16le')).toBe(`\ufeff${wanted}`);
      expect(applied.changes).toEqual([]);
      expect(await inGraph(library, 'a.max')).toEqual([
        'FOUND_ELSEWHERE a.jpg',
        'FOUND_ELSEWHERE b.jpg',
      ]);
    };
    const renamed = mxp('P:\\job', '.\\maps', '..\\shared\\');
    await thereAndBack(library, 'P:\\job\\tex', 'maps', check('job/job.mxp', renamed));
    const moved = mxp('P:\\done\\job', '.\\tex', '..\\..\\shared\\');
    await thereAndBack(library, 'P:\\job', 'P:\\done\\job', check('done/job/job.mxp', moved));
  });

  it.skipIf(process.platform === 'win32')('keeps its links leading where they did', async () => {
    const library = await indexedLibrary(engine, {
      ...FILES,
      'far/c.jpg': 'c',
      'shots/b.max': uses('P:\\tex\\in.jpg', 'P:\\tex\\far\\c.jpg'),
    });
    const { folder } = library;
    const links = { 'in.jpg': 'a.jpg', far: '../far', full: `${folder}/tex/sub`, dead: 'no' };
    for (const [name, target] of Object.entries(links))
      fs.symlinkSync(target, `${folder}/tex/${name}`);
    await library.index();
    await thereAndBack(library, 'P:\\tex', 'P:\\lib\\maps', async () => {
      expect(Object.keys(links).map((at) => fs.readlinkSync(`${folder}/lib/maps/${at}`))).toEqual([
        ...['a.jpg', '../../far', `${folder}/lib/maps/sub`, 'no'],
      ]);
      expect(await inGraph(library, 'b.max')).toEqual([
        'OK P:\\lib\\maps\\in.jpg',
        'OK P:\\lib\\maps\\far\\c.jpg',
      ]);
    });
    fs.symlinkSync('tex/sub', `${folder}/short`);
    await library.index();
    expect((await planMove(library, 'P:\\tex', 'maps')).refusal).toMatch(/short is a link/);
    await expect(planMove(library, 'P:\\short', 'long')).rejects.toThrow(/is a link to/);
  });

  it.each<[RegExp, (library: Library) => Promise<unknown>]>([
    [
      /the mapping T:/,
      (at) => at.index({ settings: { mappings: [parseMapping(`T:\\=${at.folder}/tex/sub`)] } }),
    ],
    [/the search path/, (at) => at.index({ settings: { searchPaths: [`${at.folder}/tex`] } })],
    [
      /the settings for/,
      (at) => at.indexer.index(`${at.folder}/tex`, { settings: { codePage: '1251' } }),
    ],
    [/ignore pattern/, (at) => at.index({ settings: { ignore: ['tex/sub'] } })],
    [/checked out by anna/, (at) => checkOut(at, 'tex/away.max', 'anna')],
  ])('is refused, even by force, for %s', async (reason, arrange) => {
    const library = await indexedLibrary(engine, FILES);
    await arrange(library);
    const planned = await planMove(library, 'P:\\tex', 'maps', true);
    expect(planned.refusal).toMatch(reason);
    expect((await apply(library, planned)).state).toBe('FAILED');
    expect(text(library, 'tex/a.jpg')).toBe('a');
  });

  it('minds what came after the plan, and leaves what came after the move', async () => {
    const library = await indexedLibrary(engine, FILES);
    const planned = await planMove(library, 'P:\\tex', 'maps');
    writeFiles(library.folder, { 'tex/sub/late.jpg': '' });
    const before = names(library);
    expect((await apply(library, planned)).files[0].reason).toMatch(/late\.jpg has come since/);
    expect(names(library)).toEqual(before);

    const applied = await apply(library, await planMove(library, 'P:\\tex', 'maps'));
    writeFiles(library.folder, { 'maps/new.jpg': '' });
    expect((await undo(library, applied)).state).toBe('UNDONE');
    expect(names(library).sort()).toEqual([...before, 'maps', 'maps/new.jpg'].sort());
  });
});

describeStores('moving several things', (engine) => {
  it('takes files, folders and patterns into one folder', async () => {
    const library = await indexedLibrary(engine, {
      ...FILES,
      'shots/b.max': uses('P:\\tex\\t.<UDIM>.exr'),
      ...{ 'tex/t.1001.exr': '1', 'tex/t.1002.exr': '2', 'lib/kept.jpg': '' },
    });
    const inLib = () => Object.keys(exactly(`${library.folder}/lib`));
    await thereAndBack(library, 'P:\\**\\*.JPG', 'P:\\lib', () =>
      expect(inLib()).toEqual(['a.jpg', 'b.jpg', 'kept.jpg']),
    );
    await thereAndBack(library, ['t.100?.exr', 'P:\\tex\\s*', 'b.jpg'], 'P:\\lib', async () => {
      expect(inLib()).toEqual(['kept.jpg', 'sub', 'sub/b.jpg', 't.1001.exr', 't.1002.exr']);
      expect(await inGraph(library, 'b.max')).toEqual(['OK P:\\lib\\t.<UDIM>.exr']);
    });
  });

  it('is an error where one fits nothing, two collide, or the destination is no folder', async () => {
    const library = await indexedLibrary(engine, { ...FILES, 'tex/sub/A.jpg': 'other' });
    const move = (from: string[], to: string) => expect(planMove(library, from, to)).rejects;
    await move(['b.jpg', 'P:\\tex\\*.png'], 'P:\\new\\').toThrow(/fits no file or folder/);
    await move(['P:\\tex\\**\\a.jpg'], 'P:\\new\\').toThrow(/would both become/);
    await move(['b.jpg', 'a.max'], 'P:\\new').toThrow(/is no folder/);
    await move([], 'P:\\new\\').toThrow(/something to move/);
  });
});
