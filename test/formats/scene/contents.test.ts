import { decode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import {
  buildScene,
  container,
  encodeChunks,
  i32,
  leaf,
  packStreams,
  sceneStreams,
  u32,
  utf16,
  type SceneSpec,
} from '../../../examples/sample/builder/index.ts';
import { readThumbnail } from '../../../src/formats/scene/thumbnail.ts';
import { tempFolder } from '../../support/temp.ts';
import { codes, factsOf, namer, read } from './support.ts';

async function build(spec: SceneSpec) {
  const facts = factsOf(await read(buildScene(spec)));
  expect(facts.problems).toEqual([]);
  const path = (asset: number | null) => (asset === null ? null : facts.assets[asset].storedPath);
  const object = (name: string) => facts.contents.objects.find((found) => found.name === name)!;
  return { ...facts.contents, name: namer(facts), path, object };
}

describe('objects', () => {
  it('have a class, parent, layer, modifiers, properties and material', async () => {
    const scene = await build({
      objects: [
        { name: 'Top' },
        {
          name: 'hero:Spine',
          class: 'Sphere',
          parent: 'Top',
          layer: 'Möbel',
          modifiers: [{ class: 'Bend', name: 'Lean' }, 'TurboSmooth'],
          userProperties: 'lod = 1',
          material: { name: 'Skin', maps: [{ name: 'Pores', file: 'p.png' }] },
        },
      ],
    });
    const spine = scene.object('hero:Spine');
    expect(spine).toMatchObject({ namespace: 'hero', layer: 'Möbel', userProperties: 'lod = 1' });
    expect(scene.object('Top')).toMatchObject({ namespace: null, parent: null, material: null });
    expect([scene.name(spine.parent), scene.classes[spine.class!].name]).toEqual(['Top', 'Sphere']);
    expect(spine.modifiers.map((found) => [scene.classes[found.class].name, found.name])).toEqual([
      ['Bend', 'Lean'],
      ['TurboSmooth', null],
    ]);
    const material = scene.materials.find(({ key }) => key === spine.material)!;
    expect(material.children.map(scene.name)).toEqual(['Pores']);
  });

  it('survive long chains and cycles of parents and stacks', async () => {
    const length = 20_000;
    const nodes = Array.from({ length }, (_, key) =>
      container(0, [
        leaf(0x2034, i32(-1, key === 0 ? length : -1)),
        leaf(0x960, u32((key + 1) % length, 0)),
        leaf(0x962, utf16('n')),
      ]),
    );
    const stacks = nodes.map((_, at) =>
      container(0x2032, [leaf(0x2034, i32(length + ((at + 1) % length)))]),
    );
    const bytes = packStreams({
      ...sceneStreams(),
      ClassDirectory3: encodeChunks([container(0x2040, [leaf(0x2060, i32(-1, 1, 0, 1))])]),
      Scene: encodeChunks([container(0x2020, [...nodes, ...stacks])]),
    });
    const facts = factsOf(await read(bytes));
    expect(codes(facts)).toEqual(['PARENT_CYCLE']);
    expect(facts.contents.objects.filter((object) => object.parent === null)).toHaveLength(1);
  });

  it('may come from other files, with a proxy', async () => {
    const item = { path: 'prop.max', name: 'Chair' };
    const scene = await build({
      objects: [
        {
          name: 'A',
          xref: { ...item, proxy: { path: 'low.max', name: 'Low' } },
          xrefController: item,
          material: { name: 'M', xref: item },
        },
        { name: 'Unset', xref: { path: null, name: '' } },
      ],
    });
    const items = scene.xrefItems.map(({ kind, asset, sourceName, proxy, objects }) =>
      [
        kind,
        scene.path(asset),
        sourceName,
        proxy && scene.path(proxy.asset),
        objects.map(scene.name),
      ].join(),
    );
    expect(items.sort()).toEqual([
      'CONTROLLER,prop.max,Chair,,A',
      'MATERIAL,prop.max,Chair,,A',
      'OBJECT,prop.max,Chair,low.max,A',
    ]);
  });

  it('may be containers', async () => {
    const alternates = ['a.maxc', null, 'b.maxc'];
    const spec = {
      contents: [{ name: 'In' }],
      definition: 'd.maxc',
      alternates,
      currentAlternate: 2,
    };
    const { containers, name, path } = await build({ objects: [{ name: 'C', container: spec }] });
    const [found] = containers;
    expect([found.object, ...found.contents].map(name)).toEqual(['C', 'In']);
    expect([...found.definitions, ...found.alternates].map(path)).toEqual([
      'd.maxc',
      ...alternates,
    ]);
    expect(found.currentAlternateIndex).toBe(2);
  });
});

describe('scripted classes', () => {
  it.each([
    ['config', 26000],
    ['source', 26000],
    ['config', 14000],
    ['source', 14000],
  ] as const)('have typed values, named by the %s of release %i', async (names, release) => {
    const values = [
      { name: 'héro', count: 3, scale: 0.5, on: true },
      {
        tint: { type: 'color', value: [1, 0, 0] },
        moving: { type: 'float', value: 1, animated: true },
        target: { type: 'node', value: 'B' },
        files: { type: 'filenameTab', value: ['a.abc', null, 'b.abc'] },
      },
    ] as any;
    const scene = await build({
      release,
      objects: [{ name: 'A', attributes: [{ name: 'stamp', names, values }] }, { name: 'B' }],
    });
    const [{ parameters, objects, ownerKind }] = scene.attributes;
    expect([ownerKind, ...objects.map(scene.name)]).toEqual(['BASE_OBJECT', 'A']);
    expect(parameters.map(({ name, type, value }) => [name, type, value])).toEqual([
      ['name', 'string', 'héro'],
      ['count', 'integer', 3],
      ['scale', 'float', 0.5],
      ['on', 'boolean', true],
      ['tint', 'color', [1, 0, 0]],
      ['moving', 'float', null],
      ['target', 'node', 'B'],
      ['files', 'filenameTab', ['a.abc', null, 'b.abc']],
    ]);
    expect(scene.definitions[0].source).toContain('stamp');
    expect(scene.scripts).toMatchObject([{ kind: 'ATTRIBUTE_DEFINITION', name: 'stamp', objects }]);
  });

  it('have owners of every kind', async () => {
    const one = (name: string) => [{ name, values: { a: 1 } }];
    const { attributes, definitions } = await build({
      attributes: one('SCENE'),
      rootAttributes: one('ROOT'),
      objects: [
        {
          name: 'A',
          nodeAttributes: one('OBJECT'),
          modifiers: [{ class: 'Bend', attributes: one('MODIFIER') }],
          material: { name: 'M', attributes: one('MATERIAL') },
        },
      ],
    });
    expect(attributes).toHaveLength(5);
    for (const found of attributes)
      expect(found.ownerKind).toBe(definitions[found.definition].name);
  });

  it('hold weak references, which dangle when their node is gone', async () => {
    const values = { bones: { type: 'maxObjectTab' as const, value: ['Hip', null, 'Knee'] } };
    const { weakReferences, skins, attributes, name } = await build({
      objects: [
        { name: 'Hip' },
        { name: 'Knee' },
        { name: 'Body', modifiers: [{ scripted: { name: 'Rig', values } }, { bones: ['Knee'] }] },
      ],
    });
    expect(
      weakReferences.map((w) => [
        w.parameter,
        w.index,
        name(w.target),
        w.dangling,
        ...w.objects.map(name),
      ]),
    ).toEqual([
      ['bones', 1, 'Hip', false, 'Body'],
      ['bones', 2, null, true, 'Body'],
      ['bones', 3, 'Knee', false, 'Body'],
    ]);
    expect(weakReferences[0].holder).toBe(attributes[0].key);
    expect(skins.map((skin) => [skin.object, ...skin.bones].map(name))).toEqual([['Body', 'Knee']]);
  });
});

describe('the file as a whole', () => {
  it('tells used plug-ins from listed ones', async () => {
    const { plugins, classes, renderer } = await build({
      renderer: 'Arnold',
      classes: ['VRayMtl'],
    });
    const isUsed = (name: RegExp) => plugins.find((plugin) => name.test(plugin.fileName))?.used;
    expect([isUsed(/maxtoa/), isUsed(/vrender/)]).toEqual([true, false]);
    expect(classes[renderer!].name).toBe('Arnold');
  });

  it('has totals and text in persistent globals', async () => {
    expect(
      await build({ summary: { vertices: 8, faces: 12 }, globals: { g: 'f()' } }),
    ).toMatchObject({
      totals: { vertices: 8, faces: 12 },
      scripts: [{ kind: 'GLOBAL', name: 'g', text: 'f()' }],
    });
  });

  it.each([false, true].flatMap((padded) => [0, 1, 5].map((flags) => [padded, flags] as const)))(
    'has custom streams (padded: %s, flags: %i)',
    async (padded, privateFlags) => {
      const header = { padded, privateFlags, publicFlags: 7 };
      const { customStreams } = await build({
        customStreams: {
          a: { ...header, content: '{"木":1}' },
          b: { ...header, content: ['x', '', 'y'], storage: 'CustomFileStream' },
        },
      });
      const flags = { persistent: privateFlags > 0, doNotLoad: privateFlags > 1, publicFlags: 7 };
      expect(customStreams.sort((x, y) => x.name.localeCompare(y.name))).toEqual([
        { name: 'a', ...flags, isArray: false, strings: ['{"木":1}'] },
        { name: 'b', ...flags, isArray: true, strings: ['x', '', 'y'] },
      ]);
    },
  );

  it('may have a thumbnail', async () => {
    const thumbnail = { width: 3, height: 2, rgb: Uint8Array.from({ length: 18 }, (_, at) => at) };
    const folder = tempFolder({ 'a.max': buildScene({ thumbnail }), 'b.max': buildScene() });
    expect(decode(readThumbnail(`${folder}/a.max`)!).data).toEqual(thumbnail.rgb);
    expect(readThumbnail(`${folder}/b.max`)).toBeNull();
    expect((await build({ thumbnail })).hasThumbnail).toBe(true);
  });
});
