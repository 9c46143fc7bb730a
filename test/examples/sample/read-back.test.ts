// The builder and the readers share no code, so each of these checks one against the other.
import { describe, expect, it } from 'vitest';
import { buildScene, XREF_FLAGS } from '../../../examples/sample/builder/index.ts';
import { readSceneFrom } from '../../../src/formats/scene/read-scene.ts';
import { openCompoundFile } from '../../../src/maxfile/compound/open.ts';
import { bufferSource } from '../../../src/maxfile/compound/source.ts';
import { decodeThumbnail } from '../../../src/maxfile/thumbnail.ts';

async function readBack(spec, expectedProblems = 0) {
  const reading = await readSceneFrom(bufferSource(buildScene(spec)), 'a.max');
  expect(reading).toMatchObject({ outcome: 'read' });
  const { facts } = reading;
  expect(facts.problems, JSON.stringify(facts.problems)).toHaveLength(expectedProblems);
  const name = (key) => facts.contents.objects.find((object) => object.key === key)?.name ?? null;
  const path = (asset) => facts.assets[asset]?.storedPath ?? null;
  return { ...facts, ...facts.contents, name, path };
}

const short = {
  bitmaps: ['C:\\maps\\wood.jpg'],
  xrefs: ['b.max', { path: 'c.max', overlay: true, disabled: false }],
  assets: [{ type: 'RenderOutput', path: 'out.png' }],
};

describe('dependencies', () => {
  it.each([
    {},
    { assetTable: 2 },
    { compression: 'gzip' },
    { longSizes: true },
    { padding: 99_999 },
  ])('come back in order with %j', async (options) => {
    const scene = await readBack({
      ...short,
      ...options,
      objects: [{ name: 'A', maps: ['z.png'] }],
    });
    expect(scene.assets.map(({ type, storedPath }) => `${type} ${storedPath}`)).toEqual([
      'Bitmap C:\\maps\\wood.jpg',
      'XRef b.max',
      'XRef c.max',
      'RenderOutput out.png',
      'Bitmap z.png',
    ]);
    expect(
      scene.assetUses.map(({ place, objects }) => [place, ...objects.map(scene.name)]),
    ).toEqual([
      ['OBJECT_MATERIAL', 'Box001'],
      ['XREF_SCENE'],
      ['XREF_SCENE'],
      ['NOTHING'],
      ['OBJECT', 'A'],
    ]);
    expect(scene.xrefScenes.map(({ overlay }) => overlay)).toEqual([false, true]);
  });

  it('have one record per type and path', async () => {
    const assets = [{ type: 'Other', path: 'a.png', lastFoundPath: 'D:\\a.png' }];
    const scene = await readBack({ bitmaps: ['a.png', 'a.png'], assets, environment: 'a.png' });
    expect(scene.assets).toMatchObject([{ type: 'Bitmap' }, { lastFoundPath: 'D:\\a.png' }]);
    expect(scene.objects).toHaveLength(2);
  });

  it('lie in the scene and the summary where there is no asset table', async () => {
    const scene = await readBack({ ...short, assetTable: 'none' }, 1);
    expect(scene.assets.map(({ origin, storedPath }) => `${origin} ${storedPath}`)).toEqual([
      'SCENE_DATA C:\\maps\\wood.jpg',
      'SUMMARY b.max',
      'SUMMARY c.max',
      'SUMMARY out.png',
    ]);
  });

  it('keep each XRef flag apart, and a bound parent', async () => {
    const flags = Object.keys(XREF_FLAGS);
    const xrefs = flags.map((flag) => ({ path: 'b.max', [flag]: true }));
    const scene = await readBack({
      xrefs: [...xrefs, { path: 'c.max', parent: 'A' }],
      objects: [{ name: 'A' }],
    });
    const set = scene.xrefScenes.map((xref) => flags.filter((flag) => xref[flag]).join());
    expect(set).toEqual([...flags, '']);
    expect(scene.xrefScenes.map(({ parent }) => scene.name(parent))).toEqual([
      ...flags.map(() => null),
      'A',
    ]);
  });

  it('may belong to a library, the environment or the material editor', async () => {
    const places = async (spec) => (await readBack(spec)).assetUses.map(({ place }) => place);
    expect(await places({ library: true, bitmaps: ['a.png'] })).toEqual(['MATERIAL_LIBRARY']);
    expect(await places({ environment: 'a.hdr', materialEditor: ['b.png'] })).toEqual([
      'ENVIRONMENT',
      'MATERIAL_EDITOR',
    ]);
  });
});

describe('contents', () => {
  it('include objects, their modifiers and shared materials', async () => {
    const material = { name: 'Holz', maps: [{ name: 'Maserung', file: 'a.png' }] };
    const modifiers = [{ class: 'Bend', name: 'Lean' }, { bones: ['骨'] }];
    const scene = await readBack({
      objects: [
        {
          name: 'A',
          parent: '骨',
          layer: 'Möbel',
          userProperties: { lod: 1 },
          material,
          modifiers,
        },
        { name: '骨', class: 'Bone', material },
      ],
    });
    const [mesh, bone] = scene.objects;
    expect(mesh).toMatchObject({ parent: bone.key, layer: 'Möbel', material: bone.material });
    expect(mesh.userProperties).toContain('lod = 1');
    expect(mesh.modifiers.map((each) => [scene.classes[each.class].name, each.name])).toEqual([
      ['Bend', 'Lean'],
      ['Skin', null],
    ]);
    expect(scene.materials.map(({ name }) => name)).toEqual(['Holz', 'Maserung']);
    expect(scene.skins).toEqual([{ object: mesh.key, bones: [bone.key] }]);
  });

  it.each([
    [3, 0],
    ['none', 1],
  ])('include XRef items with asset table %s', async (assetTable, problems) => {
    const item = { path: 'b.max', name: 'Source' };
    const xref = { ...item, proxy: { path: 'p.max', name: 'Low' } };
    const objects = [
      { name: 'A', xref, xrefController: item, material: { name: 'M', xref: item } },
    ];
    const { xrefItems, path } = await readBack({ assetTable, objects }, problems);
    expect(
      xrefItems.map(({ kind, asset, sourceName, proxy }) => [
        kind,
        path(asset),
        sourceName,
        path(proxy?.asset),
      ]),
    ).toEqual([
      ['CONTROLLER', 'b.max', 'Source', null],
      ['OBJECT', 'b.max', 'Source', 'p.max'],
      ['MATERIAL', 'b.max', 'Source', null],
    ]);
  });

  it('include containers', async () => {
    const container = {
      contents: [{ name: 'In', children: [{ name: 'Deep' }] }],
      definition: 'a.maxc',
      secondDefinition: 'b.maxc',
      alternates: ['c.maxc', null, 'd.maxc'],
      currentAlternate: 2,
    };
    const { containers, name, path } = await readBack({ objects: [{ name: 'C', container }] });
    expect(containers[0].contents.map(name)).toEqual(['In', 'Deep']);
    expect(containers[0].definitions.map(path)).toEqual(['a.maxc', 'b.maxc']);
    expect(containers[0].alternates.map(path)).toEqual(container.alternates);
    expect(containers[0].currentAlternateIndex).toBe(2);
  });

  it.each([
    ['config', 26000],
    ['source', 26000],
    ['config', 14000],
    ['source', 14000],
  ])('include typed values, named in the %s of release %i', async (names, release) => {
    const typed = {
      moving: { type: 'float', value: 1, animated: true },
      target: { type: 'node', value: 'A' },
      tint: { type: 'color', value: [1, 0.5, 0] },
      caches: { type: 'filenameTab', value: ['a.abc', 'b.abc'] },
      tags: { type: 'stringTab', value: ['x', 'y'] },
      look: { type: 'material', value: { name: 'M' } },
    };
    const values = [{ text: 'hero', whole: 2, part: 0.5, flag: true }, typed];
    const objects = [{ name: 'A', attributes: [{ name: 'Stamp', names, values }] }];
    const { attributes } = await readBack({ release, objects });
    expect(attributes[0].parameters.map(({ name, type, value }) => [name, type, value])).toEqual([
      ['text', 'string', 'hero'],
      ['whole', 'integer', 2],
      ['part', 'float', 0.5],
      ['flag', 'boolean', true],
      ['moving', 'float', null],
      ['target', 'node', 'A'],
      ['tint', 'color', [1, 0.5, 0]],
      ['caches', 'filenameTab', ['a.abc', 'b.abc']],
      ['tags', 'stringTab', ['x', 'y']],
      ['look', 'material', 'M'],
    ]);
  });

  it('include attributes on every kind of owner', async () => {
    const attributes = [{ name: 'Stamp', values: { id: 1 } }];
    const object = {
      name: 'A',
      attributes,
      nodeAttributes: attributes,
      modifiers: [{ class: 'Bend', attributes }],
      material: { name: 'M', attributes },
    };
    const scene = await readBack({ attributes, rootAttributes: attributes, objects: [object] });
    const owners = scene.attributes.map(({ ownerKind }) => ownerKind).sort();
    expect(owners).toEqual(['BASE_OBJECT', 'MATERIAL', 'MODIFIER', 'OBJECT', 'ROOT', 'SCENE']);
    expect(scene.definitions).toHaveLength(1);
  });

  it.each([
    ['NodeTransformMonitor', 'NODE_TRANSFORM_MONITOR'],
    ['NodeMonitor', 'NODE_MONITOR'],
  ])('include a scripted table of %s with a dangling entry', async (monitor, kind) => {
    const scripted = {
      name: 'Rig',
      values: { bones: { type: 'maxObjectTab', monitor, value: [null, 'A'] } },
    };
    const scene = await readBack({ objects: [{ name: 'A', modifiers: [{ scripted }] }] });
    expect(scene.weakReferences).toMatchObject([
      { kind, parameter: 'bones', index: 1, dangling: true },
      { kind, parameter: 'bones', index: 2, dangling: false, target: scene.objects[0].key },
    ]);
  });

  it('include the renderer, totals, globals and custom streams', async () => {
    const scene = await readBack({
      renderer: 'V-Ray',
      plugins: [{ file: 'idle.dlu', description: 'Idle' }],
      objects: [{ name: 'L', class: 'VRayLight' }],
      summary: { vertices: 8, faces: 12 },
      globals: { onOpen: 'print 1' },
      customStreams: {
        a: 'one',
        b: ['x', 'y'],
        c: { content: 'two', padded: true, publicFlags: 7 },
      },
    });
    expect(scene.plugins[scene.classes[scene.renderer].plugin].fileName).toMatch(/^vrender/);
    expect(scene.plugins[0]).toMatchObject({ fileName: 'idle.dlu', used: false });
    expect(scene.totals).toMatchObject({ vertices: 8, faces: 12, geometry: 0, lights: 1 });
    expect(scene.scripts).toMatchObject([{ kind: 'GLOBAL', name: 'onOpen', text: 'print 1' }]);
    expect(scene.customStreams).toMatchObject([
      { name: 'a', strings: ['one'], isArray: false },
      { name: 'b', strings: ['x', 'y'], isArray: true },
      { name: 'c', strings: ['two'], publicFlags: 7 },
    ]);
  });

  it('include the thumbnail, pixel for pixel', () => {
    const rgb = Uint8Array.from({ length: 18 }, (_, at) => at);
    const bytes = buildScene({ thumbnail: { width: 3, height: 2, rgb } });
    expect(decodeThumbnail(openCompoundFile(bufferSource(bytes)))).toEqual({
      width: 3,
      height: 2,
      data: rgb,
    });
  });
});
