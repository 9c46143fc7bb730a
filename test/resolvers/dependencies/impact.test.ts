import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { parseMapping } from '../../../src/paths/mappings.ts';
import { indexedLibrary } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';

const chain = (flags: object = {}) => ({
  'a.max': buildScene({ xrefs: ['b.max'] }),
  'b.max': buildScene({ xrefs: [{ path: 'c.max', ...flags }] }),
  'c.max': buildScene({ bitmaps: ['P:\\maps\\wood.jpg'] }),
  'maps/wood.jpg': '',
});
const DEPENDENCIES = `query ($path: String!, $activeOnly: Boolean) {
  scene(path: $path) { dependencies(activeOnly: $activeOnly) { nodes { file { name } } } } }`;
const names = ({ scene }: any) => scene.dependencies.nodes.map(({ file }: any) => file.name);

describeStores('impact and dependencies', (engine) => {
  it('goes up nested xrefs, with a chain from the scene down', async () => {
    const library = await indexedLibrary(engine, chain());
    const { impact } = await library.query(
      '{ impact(path: "wood.jpg") { totalCount caveats { code } nodes { depth via { storedPath } } } }',
    );
    expect(impact).toMatchObject({ totalCount: 3, caveats: [] });
    expect(impact.nodes[2]).toEqual({
      depth: 3,
      via: [{ storedPath: 'b.max' }, { storedPath: 'c.max' }, { storedPath: 'P:\\maps\\wood.jpg' }],
    });
    const near = await library.query(
      '{ file(path: "wood.jpg") { impact(maxDepth: 2) { totalCount } } }',
    );
    expect(near.file.impact.totalCount).toBe(2);
  });

  it('stops above an overlay', async () => {
    const library = await indexedLibrary(engine, chain({ overlay: true }));
    expect(await library.impact('wood.jpg')).toEqual(['1 c.max', '2 b.max']);
    expect(names(await library.query(DEPENDENCIES, { path: 'a.max' }))).toEqual(['b.max']);
    expect(names(await library.query(DEPENDENCIES, { path: 'b.max' }))).toEqual([
      'c.max',
      'wood.jpg',
    ]);
  });

  it('leaves out a disabled xref only when asked to', async () => {
    const library = await indexedLibrary(engine, chain({ disabled: true }));
    expect(await library.impact('wood.jpg')).toEqual(['1 c.max', '2 b.max', '3 a.max']);
    expect(await library.impact('wood.jpg', true)).toEqual(['1 c.max']);
    expect(names(await library.query(DEPENDENCIES, { path: 'a.max', activeOnly: true }))).toEqual([
      'b.max',
    ]);
  });

  it('takes a path in any spelling', async () => {
    const library = await indexedLibrary(engine, {
      'c.max': buildScene({ bitmaps: ['P:\\maps\\café.jpg'] }),
      'maps/café.jpg': '',
    });
    for (const path of [
      `${library.folder}/maps/café.jpg`,
      'p:/MAPS/CAFÉ.JPG',
      ' "P:\\maps\\café.jpg" ',
      '\\\\?\\P:\\maps\\café.jpg',
      'maps\\cafe\u0301.jpg',
      'P:\\maps\\..\\maps\\café.jpg\\',
    ]) {
      expect([path, await library.impact(path)]).toEqual([path, ['1 c.max']]);
    }
  });

  it('makes one file of a drive letter and a UNC path, and of two stale paths', async () => {
    const stored = [
      'P:\\wood.jpg',
      '\\\\nas\\p\\wood.jpg',
      'C:\\old\\wood.jpg',
      'D:\\older\\WOOD.JPG',
    ];
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ bitmaps: stored }),
      'wood.jpg': '',
    });
    await library.index({ settings: { mappings: [parseMapping(`\\\\nas\\p=${library.folder}`)] } });
    const { assets } = await library.query(
      '{ assets { nodes { usedBy { nodes { storedPath status } } } } }',
    );
    expect(assets.nodes).toEqual([
      {
        usedBy: {
          nodes: stored.map((storedPath, index) => ({
            storedPath,
            status: index < 2 ? 'OK' : 'FOUND_ELSEWHERE',
          })),
        },
      },
    ]);
  });

  it('finds a scene from one tile and from the pattern', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ bitmaps: ['P:\\skin.<UDIM>.exr'] }),
      'skin.1001.exr': '',
      'skin.1002.exr': '',
    });
    for (const path of ['skin.1002.exr', 'skin.<udim>.exr', 'P:\\skin.<UDIM>.exr']) {
      expect(await library.impact(path)).toEqual(['1 a.max']);
    }
    expect(await library.query('{ assets(unused: true) { totalCount } }')).toEqual({
      assets: { totalCount: 0 },
    });
  });

  it('counts a render output neither as missing nor as an input', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ assets: [{ type: 'RenderOutput', path: 'P:\\out.png' }] }),
    });
    expect(
      await library.query('{ references { nodes { status } } summary { missingFileCount } }'),
    ).toEqual({
      references: { nodes: [{ status: 'OUTPUT' }] },
      summary: { missingFileCount: 0 },
    });
    expect(names(await library.query(DEPENDENCIES, { path: 'a.max' }))).toEqual([]);
  });

  it('warns that a file without users may be the one that a missing reference means', async () => {
    const library = await indexedLibrary(engine, {
      's/a.max': buildScene({ bitmaps: ['C:\\job\\maps\\wood.jpg'] }),
      'maps/wood.jpg': '',
      'old/wood.jpg': '',
    });
    expect(await library.impact('wood.jpg')).toEqual(['1 a.max']);
    expect(
      await library.query(`{
        impact(path: "P:/maps/wood.jpg") { totalCount caveats { code } }
        unknown: impact(path: "nothing.jpg") { subjects { id } caveats { code } }
        file(path: "P:/maps/wood.jpg") { wantedBy { totalCount } }
        references(status: MISSING) { nodes { target { path exists } candidates { path } } }
      }`),
    ).toEqual({
      impact: { totalCount: 0, caveats: [{ code: 'MISSING_NAMESAKES' }] },
      unknown: { subjects: [], caveats: [{ code: 'UNKNOWN_FILE' }] },
      file: { wantedBy: { totalCount: 1 } },
      references: {
        nodes: [
          {
            target: { path: 'C:/job/maps/wood.jpg', exists: false },
            candidates: [
              { path: `${library.folder}/maps/wood.jpg` },
              { path: `${library.folder}/old/wood.jpg` },
            ],
          },
        ],
      },
    });
    const { errors } = await library.execute('{ file(path: "wood.jpg") { id } }');
    expect(errors[0].extensions.code).toBe('AMBIGUOUS_PATH');
  });

  it('is unsure of a script, but not of a texture, while another computes what it loads', async () => {
    const library = await indexedLibrary(engine, {
      'tool.ms': 'fileIn (root + name)',
      'lib.ms': '',
      'a.txt': '',
    });
    expect(
      await library.query(
        '{ script: impact(path: "lib.ms") { caveats { code } } other: impact(path: "a.txt") { caveats { code } } }',
      ),
    ).toEqual({
      script: { caveats: [{ code: 'UNKNOWN_INCLUDES' }] },
      other: { caveats: [] },
    });
  });

  it('finds cycles, which an overlay does not make, and nests roots as 3ds Max would', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ xrefs: ['b.max', { path: 'o.max', overlay: true }] }),
      'b.max': buildScene({
        xrefs: ['a.max', 'gone.max', { path: 'o.max', disabled: true, overlay: true }],
      }),
      'o.max': buildScene({ xrefs: [{ path: 'a.max', overlay: true }] }),
    });
    const { cycles, scene } = await library.query(`{
      cycles { scenes { name } }
      scene(path: "a.max") { root {
        unresolved { index reference { storedPath } }
        xrefs { state root { xrefs { state root { scene { name } } } } }
      } }
    }`);
    expect(cycles).toEqual([{ scenes: [{ name: 'a.max' }, { name: 'b.max' }] }]);
    expect(scene.root.unresolved).toEqual([{ index: 2, reference: { storedPath: 'gone.max' } }]);
    const unloaded = (...states: string[]) => ({
      state: 'LOADED',
      root: { xrefs: states.map((state) => ({ state, root: null })) },
    });
    expect(scene.root.xrefs).toEqual([
      unloaded('CYCLE', 'MISSING', 'NESTED_OVERLAY'),
      unloaded('NESTED_OVERLAY'),
    ]);
  });
});
