import { describe, expect, it } from 'vitest';
import {
  type SceneSpec,
  buildScene,
  packStreams,
  sceneStreams,
} from '../../../examples/sample/builder/index.ts';
import { codes, factsOf, namer, read } from './support.ts';

const facts = async (spec: SceneSpec) => factsOf(await read(buildScene(spec)));

/** Each asset as `origin type path`, then its flags. */
async function assets(spec: SceneSpec) {
  return (await facts(spec)).assets.map(({ origin, type, storedPath, isOutput, isOptional }) =>
    [origin, type, storedPath, isOutput && 'output', isOptional && 'optional']
      .filter(Boolean)
      .join(' '),
  );
}

async function places(spec: SceneSpec) {
  const found = await facts(spec);
  return found.contents.assetUses.map(({ asset, place, objects }) =>
    [found.assets[asset].storedPath, place, ...objects.map(namer(found))].join(' '),
  );
}

describe('paths outside the asset table', () => {
  const objects = [{ name: 'Cloth', inlineFiles: ['c.abc', ['a.png', 'C.ABC', 'rig.max']] }];

  it.each([14000, 26000])(
    'follow its records, also where they repeat one (release %i)',
    async (release) => {
      expect(await assets({ release, bitmaps: ['a.png'], objects })).toEqual([
        'ASSET_TABLE Bitmap a.png',
        'INLINE Other c.abc',
        'INLINE Bitmap a.png',
        'INLINE XRef rig.max',
      ]);
    },
  );

  it('have their users', async () => {
    expect(await places({ objects, ocio: 'aces.ocio', videoPost: { inputs: ['p.tga'] } })).toEqual([
      'c.abc OBJECT Cloth',
      'a.png OBJECT Cloth',
      'rig.max OBJECT Cloth',
      'aces.ocio RENDERER',
      'p.tga SETTINGS',
    ]);
  });

  it('are not empty values, folders or default words', async () => {
    const inlineFiles = ['', 'rand', 'C:', 'D:\\cache\\', 'D:\\cache v1.2'];
    expect(await assets({ objects: [{ name: 'A', inlineFiles }], ocio: '', vray: {} })).toEqual([]);
  });

  it('are optional for a shader whose source the scene has', async () => {
    const slateEditor = [
      { osl: { file: 'Noise.osl', source: 'shader Noise() {}' } },
      { osl: { file: 'Bare.osl' } },
      { osl: { file: 'Both.osl', source: 'shader Both() {}' } },
      { osl: { file: 'Both.osl' } },
    ];
    expect(await assets({ slateEditor })).toEqual([
      'INLINE OSL Noise.osl optional',
      'INLINE OSL Bare.osl',
      'INLINE OSL Both.osl',
    ]);
  });

  it("tell V-Ray's loaded map from what it writes", async () => {
    expect(
      await assets({ vray: { loadedMap: 'gi.vrmap', savedMap: 'gi.vrmap', log: 'log.txt' } }),
    ).toEqual([
      'INLINE Other gi.vrmap',
      'INLINE Other gi.vrmap output',
      'INLINE Other log.txt output',
    ]);
  });

  it.each([
    [{ release: 8000 }, false, ['SCENE_DATA Bitmap in.tga', 'SCENE_DATA VideoPost out.tga output']],
    [{}, false, ['INLINE Bitmap in.tga', 'INLINE VideoPost out.tga output']],
    [{}, true, ['ASSET_TABLE VideoPost in.tga', 'ASSET_TABLE VideoPost out.tga output']],
  ])(
    "tell Video Post's inputs from its outputs (%j, in the table: %s)",
    async (spec, inTable, expected) => {
      const videoPost = { inputs: ['in.tga'], outputs: ['out.tga'], inTable };
      expect(await assets({ ...spec, videoPost })).toEqual(expected);
    },
  );
});

describe('render outputs', () => {
  const outputs = {
    renderOutput: 'a.exr',
    renderElementOutputs: ['b.exr'],
    batchRenderOutputs: ['c.exr'],
  };

  it.each([
    [26000, 'ASSET_TABLE Bitmap'],
    [11000, 'SCENE_DATA RenderOutput'],
  ])('are known by what holds them (release %i)', async (release, kind) => {
    expect((await assets({ release, ...outputs })).sort()).toEqual(
      ['a', 'b', 'c'].map((name) => `${kind} ${name}.exr output`),
    );
  });

  it('are inputs where a map reads them too', async () => {
    const found = await facts({ ...outputs, bitmaps: ['a.exr', 'b.exr'], environment: 'c.exr' });
    expect(found.assets.map(({ isOutput }) => isOutput)).toEqual([false, false, false]);
  });

  it('are known by their type where nothing holds them', async () => {
    expect(await assets({ assets: [{ type: 'RenderOutput', path: 'a.exr' }] })).toEqual([
      'ASSET_TABLE RenderOutput a.exr output',
    ]);
  });
});

describe('places', () => {
  it('include the Slate editor and the environment attribute', async () => {
    expect(await places({ slateEditor: ['a.png'], environmentAttribute: ['b.hdr'] })).toEqual([
      'a.png SLATE_EDITOR',
      'b.hdr ENVIRONMENT',
    ]);
  });

  it('include the material list only for a map that is nowhere else', async () => {
    const shared = { file: 'shared.png' };
    expect(
      await places({
        objects: [{ name: 'Box', material: { name: 'Used', maps: [shared] } }],
        materialList: [{ name: 'Left', maps: [shared, 'left.png'] }],
      }),
    ).toEqual(['shared.png OBJECT_MATERIAL Box', 'left.png MATERIAL_LIST']);
  });

  it('are unknown for a listed material that an attribute of the scene holds too', async () => {
    const value = { name: 'Held', maps: ['a.png'] };
    const attributes = [
      { name: 'Override', values: { paint: { type: 'material' as const, value } } },
    ];
    expect(await places({ materialList: [value], attributes })).toEqual(['a.png OTHER']);
  });
});

it.each([7000, 26000])(
  'lists each persistent callback as a script (release %i)',
  async (release) => {
    const callbacks = ['print 1', 'print "é"'].map((script) => ({ id: 'stamp', script }));
    expect((await facts({ release, callbacks })).contents.scripts).toEqual(
      callbacks.map(({ id, script }) => ({
        kind: 'CALLBACK',
        name: id,
        text: script,
        objects: [],
      })),
    );
  },
);

it('names a callback that it cannot read, and keeps the other scripts', async () => {
  const streams = sceneStreams({ callbacks: [{ id: 'stamp', script: 'x' }], globals: { a: 'b' } });
  streams.Config[streams.Config.indexOf('stamp', 0, 'utf16le') - 2] = 1;
  const found = factsOf(await read(packStreams(streams)));
  expect(codes(found)).toEqual(['BAD_CHUNK']);
  expect(found).toMatchObject({
    searchedForNames: false,
    contents: { scripts: [{ kind: 'GLOBAL' }] },
  });
});
