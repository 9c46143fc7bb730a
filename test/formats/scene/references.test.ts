import { describe, expect, it } from 'vitest';
import {
  type SceneSpec,
  XREF_FLAGS,
  buildScene,
  container,
  encodeChunks,
  leaf,
  packStreams,
  sceneStreams,
  u32,
  utf16,
} from '../../../examples/sample/builder/index.ts';
import { codes, factsOf, namer, read } from './support.ts';

const build = async (spec: SceneSpec) => factsOf(await read(buildScene(spec)));

describe('the asset table', () => {
  it.each([
    [2 as const, null],
    [3 as const, 'D:\\x.abc'],
  ])('gives every record in version %i', async (assetTable, lastFoundPath) => {
    const assets = [{ type: 'Novel', path: '木.abc', lastFoundPath: 'D:\\x.abc' }];
    expect(await build({ assetTable, assets, longSizes: true })).toMatchObject({
      complete: true,
      problems: [],
      assets: [{ type: 'Novel', storedPath: '木.abc', lastFoundPath, origin: 'ASSET_TABLE' }],
    });
  });
});

describe('XRef scenes', () => {
  it('have their own flags and parents', async () => {
    const flags = Object.keys(XREF_FLAGS);
    const facts = await build({
      objects: [{ name: 'Anchor' }],
      xrefs: flags.map((flag) => ({
        path: `${flag}.max`,
        [flag]: true,
        parent: flag === 'hidden' ? 'Anchor' : undefined,
      })),
    });
    facts.xrefScenes.forEach((xref: any, position) => {
      expect(xref.index).toBe(position + 1);
      expect(flags.filter((flag) => xref[flag])).toEqual([flags[position]]);
      expect(facts.assets[xref.asset].storedPath).toBe(`${flags[position]}.max`);
      expect(namer(facts)(xref.parent)).toBe(xref.hidden ? 'Anchor' : null);
    });
    expect(facts.xrefScenes).toHaveLength(flags.length);
  });

  it('do not rule a file that an XRef object takes from too', async () => {
    const { assets } = await build({
      xrefs: [{ path: 'both.max', disabled: true }, 'only.max'],
      objects: [{ name: 'A', xref: { path: 'both.max', name: 'B' } }],
    });
    expect(assets.filter((asset) => asset.onlyXRefScenes)).toMatchObject([
      { storedPath: 'only.max' },
    ]);
  });

  it('do not rule a file that the settings name too', async () => {
    const streams = sceneStreams({ xrefs: ['a.max'] });
    const ClassData = encodeChunks([leaf(2, streams.FileAssetMetaData3.subarray(0, 16))]);
    const { assets } = factsOf(await read(packStreams({ ...streams, ClassData })));
    expect(assets[0].onlyXRefScenes).toBe(false);
  });

  it('do not rule a file where an object could not be looked into', async () => {
    const streams = sceneStreams({
      xrefs: ['a.max'],
      objects: [{ name: 'A', chunks: [leaf(0x7777, Buffer.from('plug-in data'))] }],
    });
    streams.Scene[streams.Scene.indexOf('plug-in data') - 1] |= 0x80;
    const facts = factsOf(await read(packStreams(streams)));
    expect(codes(facts)).toEqual(['UNDECODED_OBJECT']);
    expect(facts).toMatchObject({
      complete: true,
      assets: [{ onlyXRefScenes: false }],
      contents: { objects: [{ name: 'A' }] },
    });
  });
});

describe('a scene without an asset table', () => {
  it('lists the paths inside it once, then the other names of its summary', async () => {
    const facts = await build({
      assetTable: 'none',
      bitmaps: ['C:\\maps\\Wood.jpg', 'c:/maps/wood.JPG'],
      objects: [{ name: 'A', xref: { path: 'C:\\prop.max', name: 'Chair' } }],
      summary: { dependencies: ['WOOD.jpg', 'prop.max', 'set.max', 'set.max', '3dsmax'] },
    });
    expect(facts.assets.map((a) => `${a.origin} ${a.type} ${a.storedPath}`).sort()).toEqual([
      'SCENE_DATA Bitmap C:\\maps\\Wood.jpg',
      'SCENE_DATA XRef C:\\prop.max',
      'SUMMARY XRef set.max',
    ]);
    expect(facts.contents.xrefItems).toMatchObject([{ sourceName: 'Chair' }]);
    expect(codes(facts)).toEqual(['PARTIAL_REFERENCES']);
    expect(facts.complete).toBe(false);
  });

  it('finds an XRef scene by its path in the root', async () => {
    const streams = sceneStreams({ assetTable: 'none' });
    const root = [leaf(0x100, u32(1)), leaf(0x110, utf16('C:\\set.max')), leaf(0x140, u32(8))];
    const rootClass = container(0x2040, [leaf(0x2060, u32(0xffffffff, 2, 0, 1))]);
    streams.ClassDirectory3 = encodeChunks([rootClass]);
    streams.Scene = encodeChunks([container(0x200e, [container(0, root)])]);
    expect(factsOf(await read(packStreams(streams)))).toMatchObject({
      assets: [{ storedPath: 'C:\\set.max', onlyXRefScenes: false }],
      xrefScenes: [{ asset: 0, disabled: true }],
    });
  });

  it('is partial also in a release that writes one', async () => {
    const facts = await build({ assetTable: 'none', release: 24000 });
    expect(facts.complete).toBe(false);
    expect(facts.problems[0].message).toMatch(/though its release writes one/);
  });
});

describe('the uses of an asset', () => {
  async function uses(spec: SceneSpec) {
    const facts = await build(spec);
    const name = namer(facts);
    return facts.contents.assetUses
      .map(({ asset, place, map, material, objects }) =>
        [
          facts.assets[asset].storedPath,
          place,
          name(map),
          name(material),
          objects.map(name),
        ].join(),
      )
      .sort();
  }

  it('go down to the map, the material and the objects', async () => {
    const wood = { name: 'Wood', maps: [{ maps: [{ name: 'Grain', file: 'wood.png' }] }] };
    expect(
      await uses({
        objects: [
          { name: 'A', material: wood },
          { name: 'B', material: { name: 'Multi', materials: [wood] } },
          { name: 'C', modifiers: [{ class: 'Displace', maps: [{ name: 'H', file: 'h.png' }] }] },
        ],
        materialEditor: [{ material: wood }],
        environment: { name: 'Sky', file: 'sky.hdr' },
        assets: [{ type: 'Bitmap', path: 'left.png' }],
      }),
    ).toEqual([
      'h.png,OBJECT,H,,C',
      'left.png,NOTHING,,,',
      'sky.hdr,ENVIRONMENT,Sky,,',
      'wood.png,MATERIAL_EDITOR,Grain,Wood,',
      'wood.png,OBJECT_MATERIAL,Grain,Wood,A,B',
    ]);
  });

  it('are the library in a .mat', async () => {
    const library = [{ name: 'M', maps: [{ name: 'T', file: 'a.png' }] }];
    expect(await uses({ library })).toEqual(['a.png,MATERIAL_LIBRARY,T,M,']);
  });
});
