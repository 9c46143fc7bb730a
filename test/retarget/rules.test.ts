import { describe, expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { tempFolder } from '../support/temp.ts';
import {
  apply,
  inGraph,
  libraryWith,
  outcomes,
  plan,
  prefix,
  storedPaths,
  targets,
} from './helpers.ts';

const onPosix = it.skipIf(process.platform === 'win32');

describe('replacing a prefix', () => {
  it('matches whole segments, in any letter case and with either slash', async () => {
    const bitmaps = ['d:/OLD/a.jpg', 'D:\\old\\sub\\b.jpg', 'D:\\older\\c.jpg', 'old\\d.jpg'];
    const library = await libraryWith({ bitmaps });
    expect(targets(await plan(library, prefix('"D:/Old/"', '//nas/maps/')))).toEqual([
      '\\\\nas\\maps\\a.jpg',
      '\\\\nas\\maps\\sub\\b.jpg',
    ]);
  });

  it('retargets an unheard-of type, an output, a token and a container like any other', async () => {
    const container = { definition: 'D:\\old\\car.maxc', alternates: [null, 'D:\\old\\low.maxc'] };
    const assets = [
      { type: 'HologramCache', path: 'D:\\old\\h.holo' },
      { type: 'RenderOutput', path: 'D:\\old\\out.exr' },
    ];
    const library = await libraryWith(
      { bitmaps: ['D:\\old\\skin.<UDIM>.exr'], assets, objects: [{ name: 'Car', container }] },
      { 'new/skin.1002.exr': '', 'new/h.holo': '', 'new/car.maxc': buildScene() },
    );
    await apply(library, await plan(library, prefix('D:\\old', 'P:\\new')));
    expect((await inGraph(library, 'a.max')).sort()).toEqual([
      'MISSING P:\\new\\low.maxc',
      'OK P:\\new\\car.maxc',
      'OK P:\\new\\h.holo',
      'OK P:\\new\\skin.<UDIM>.exr',
      'OUTPUT P:\\new\\out.exr',
    ]);
    expect(await library.impact('skin.1002.exr')).toEqual(['1 a.max']);
  });

  it('retargets a material library, a compressed save and a version 2 table', async () => {
    const bitmaps = ['D:\\old\\a.jpg'];
    const files = {
      'lib.mat': buildScene({ library: true, bitmaps }),
      'zstd.max': buildScene({ compression: 'zstd', bitmaps }),
      'v2.max': buildScene({ assetTable: 2, bitmaps }),
    };
    const library = await libraryWith({ compression: 'gzip', bitmaps }, files);
    await apply(library, await plan(library, prefix('D:\\old', 'P:\\')));
    for (const name of ['lib.mat', 'v2.max', 'zstd.max', 'shots/a.max']) {
      expect(storedPaths(`${library.folder}/${name}`)).toEqual(['P:\\a.jpg']);
    }
  });

  onPosix('writes a local folder through the mappings in reverse, and reads one so', async () => {
    const library = await libraryWith({ bitmaps: ['P:\\old\\a.jpg'] });
    const rule = prefix(`${library.folder}/old`, `${library.folder}/new`);
    expect(targets(await plan(library, rule))).toEqual(['P:\\new\\a.jpg']);
  });

  onPosix('writes an unmapped local folder as a relative path, or refuses it', async () => {
    const library = await libraryWith({ bitmaps: ['D:\\old\\a.jpg'] }, { 'maps/a.jpg': '' }, []);
    expect(
      (await plan(library, prefix('D:\\old', `${library.folder}/maps`))).changes,
    ).toMatchObject([{ to: '..\\maps\\a.jpg', statusAfter: 'OK' }]);
    expect((await plan(library, prefix('D:\\old', tempFolder()))).changes).toMatchObject([
      { outcome: 'REFUSED', reason: expect.stringMatching(/No mapping/) },
    ]);
  });

  it('refuses a path that Windows cannot have', async () => {
    const library = await libraryWith({ bitmaps: ['D:\\a.jpg'] });
    for (const to of ['P:\\a|b', 'P:\\a\0b', `P:\\${'x'.repeat(40_000)}`]) {
      expect(outcomes(await plan(library, prefix('D:\\', to)))).toEqual(['REFUSED']);
    }
  });
});

describe('the other rules', () => {
  it('sets the path or the folder of chosen references', async () => {
    const library = await libraryWith({ bitmaps: ['D:\\a.jpg', 'D:\\b.jpg'] });
    const { nodes } = (await library.query('{ references { nodes { id } } }')).references;
    const references = [nodes[1].id];
    expect(targets(await plan(library, { setPath: { references, to: 'P:/c.png' } }))).toEqual([
      'P:\\c.png',
    ]);
    expect(targets(await plan(library, { setPath: { references, to: 'P:/m/' } }))).toEqual([
      'P:\\m\\b.jpg',
    ]);
    expect(targets(await plan(library, { setPath: { references: [], to: 'P:/m/' } }))).toEqual([]);
  });

  it('strips the path, and warns where that loses the file or finds another', async () => {
    const library = await libraryWith(
      { bitmaps: ['P:\\maps\\a.jpg', 'P:\\maps\\b.jpg', 'c.jpg'] },
      { 'maps/a.jpg': '', 'maps/b.jpg': '', 'shots/b.jpg': '' },
    );
    const { changes, warnings } = await plan(library, { stripPath: true });
    expect(changes).toMatchObject([
      { to: 'a.jpg', statusBefore: 'OK', statusAfter: 'MISSING' },
      { to: 'b.jpg', statusAfter: 'OK' },
    ]);
    expect(warnings).toMatchObject([{ code: 'BECOMES_MISSING' }, { code: 'OTHER_FILE' }]);
  });

  it('makes paths relative to the scene or the project, and absolute again', async () => {
    const bitmaps = ['P:\\maps\\a.jpg', 'P:\\maps\\gone.jpg', 'P:\\maps\\t.<UDIM>.exr'];
    const files = { 'maps/a.jpg': '', 'maps/t.1001.exr': '', 'p.mxp': '[Directories]\n' };
    const library = await libraryWith({ bitmaps }, files);
    expect(targets(await plan(library, { makeRelative: 'SCENE' }))[0]).toBe('..\\maps\\a.jpg');
    await apply(library, await plan(library, { makeRelative: 'PROJECT' }));
    expect(await inGraph(library, 'a.max')).toEqual([
      'OK maps\\a.jpg',
      'MISSING maps\\gone.jpg',
      'OK maps\\t.<UDIM>.exr',
    ]);
    expect((await plan(library, { makeAbsolute: true })).changes).toMatchObject([
      { to: bitmaps[0] },
      { outcome: 'REFUSED' },
      { to: bitmaps[2] },
    ]);
  });

  onPosix('leaves a path absolute across drives, though they are neighbours here', async () => {
    const bitmaps = ['T:\\a.jpg', 'Z:\\unmapped.jpg'];
    const library = await libraryWith({ bitmaps }, { 'maps/a.jpg': '' }, [
      'S:\\=~/shots',
      'T:\\=~/maps',
    ]);
    const reason = expect.stringMatching(/another drive/);
    expect((await plan(library, { makeRelative: 'SCENE' })).changes).toMatchObject(
      bitmaps.map((to) => ({ to, outcome: 'REFUSED', reason })),
    );
  });

  it('refuses a relative path that the project would catch first', async () => {
    const files = { 'p.mxp': '[Directories]\n', 'maps/a.jpg': '', 'shots/maps/a.jpg': '' };
    const library = await libraryWith({ bitmaps: ['P:\\shots\\maps\\a.jpg'] }, files);
    const { changes } = await plan(library, { makeRelative: 'SCENE' });
    expect(changes[0].reason).toMatch(/another file first/);
  });

  it('converts a drive to the share that is mapped to the same folder', async () => {
    const library = await libraryWith({ bitmaps: ['P:\\a.jpg', 'Z:\\b.jpg'] }, { 'a.jpg': '' }, [
      'P:\\=~',
      '\\\\nas\\projects=~',
    ]);
    expect((await plan(library, { convertToUnc: true })).changes).toMatchObject([
      { to: '\\\\nas\\projects\\a.jpg', statusAfter: 'OK' },
      { outcome: 'REFUSED' },
    ]);
  });

  it('changes the extension and nothing else', async () => {
    const library = await libraryWith({
      bitmaps: ['P:/v1.2/a.b.TGA', 'P:\\c.jpg', 'P:\\v1.2\\none'],
    });
    const rule = { changeExtension: { from: '.tga', to: 'png' } };
    expect(targets(await plan(library, rule))).toEqual(['P:/v1.2/a.b.png']);
    expect(targets(await plan(library, { changeExtension: { to: 'tx' } }))).toHaveLength(2);
  });

  it('relinks to the best candidate, and leaves ambiguous ones to the user', async () => {
    const bitmaps = [
      'D:\\oak\\wood.jpg',
      'D:\\x\\twin.jpg',
      'D:\\x\\skin.<UDIM>.exr',
      'D:\\x\\none.jpg',
    ];
    const names = [
      'oak/WOOD.JPG',
      'pine/wood.jpg',
      'l/twin.jpg',
      'r/twin.jpg',
      'h/skin.1001.exr',
      'h/skin.1002.exr',
    ];
    const library = await libraryWith(
      { bitmaps },
      Object.fromEntries(names.map((name) => [name, ''])),
    );
    expect((await plan(library, { relinkMissing: true })).changes).toMatchObject([
      { to: 'P:\\oak\\WOOD.JPG', statusAfter: 'OK' },
      { outcome: 'REFUSED', reason: expect.stringMatching(/ambiguous/) },
      { to: 'P:\\h\\skin.<UDIM>.exr', statusAfter: 'OK' },
    ]);
  });
});

describe('a plan', () => {
  it('takes exactly one rule and only scenes that it knows', async () => {
    const library = await libraryWith({});
    for (const rule of [
      {},
      { stripPath: false },
      { stripPath: true, relinkMissing: true },
      prefix(' ', 'P:'),
    ]) {
      await expect(plan(library, rule)).rejects.toThrow(/BAD_USER_INPUT/);
    }
    await expect(plan(library, { stripPath: true }, { scenes: ['b.max'] })).rejects.toThrow(
      /NOT_FOUND/,
    );
  });

  it('is scoped by scenes, folder, type and status', async () => {
    const library = await libraryWith(
      { bitmaps: ['P:\\here.jpg', 'P:\\gone.jpg'], xrefs: ['P:\\sets\\b.max'] },
      { 'here.jpg': '', 'sets/b.max': buildScene({ bitmaps: ['P:\\set.jpg'] }) },
    );
    const within = async (scope: object) =>
      targets(await plan(library, { stripPath: true }, scope));
    expect(await within({ scenes: ['P:\\sets\\b.max'] })).toEqual(['set.jpg']);
    expect(await within({ scenes: [] })).toEqual([]);
    expect(await within({ types: ['xref'] })).toEqual(['b.max']);
    expect(await within({ folder: 'P:\\shots', statuses: ['MISSING'] })).toEqual(['gone.jpg']);
  });

  it.each([
    [false, ['NEW_CYCLE']],
    [true, []],
  ])('warns of a new cycle, unless an overlay (%s) closes it', async (overlay, codes) => {
    const library = await libraryWith(
      { xrefs: [{ path: 'D:\\old\\b.max', overlay }] },
      { 'b.max': buildScene({ xrefs: ['P:\\shots\\a.max'] }) },
    );
    const { warnings } = await plan(library, prefix('D:\\old', 'P:\\'));
    expect(warnings.map(({ code }: any) => code)).toEqual(codes);
  });

  it.each([undefined, 'gzip', 'zstd'] as const)(
    'warns of a plain copy of the old path (%s)',
    async (compression) => {
      const library = await libraryWith({
        compression,
        bitmaps: ['D:\\old\\a.jpg', 'D:\\old\\b.jpg'],
        objects: [{ name: 'Box', userProperties: 'source = "d:\\\\OLD\\\\b.jpg"' }],
      });
      expect((await plan(library, prefix('D:\\old', 'P:\\'))).warnings).toEqual([
        { code: 'PLAIN_COPY', message: expect.stringContaining('D:\\old\\b.jpg') },
      ]);
    },
  );
});
