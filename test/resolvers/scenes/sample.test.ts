import { decode } from 'fast-png';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { writeSampleProject } from '../../../examples/sample/write-project.ts';
import { libraryOn, type Library } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder } from '../../support/temp.ts';

const names = (list: any) => (list.nodes ?? list).map(({ name }: any) => name);

describeStores('the contents of the sample', (engine) => {
  let library: Library;
  beforeAll(async () => {
    const { folder, mappings } = writeSampleProject(tempFolder());
    library = libraryOn(await engine.create(), folder);
    await library.index({ settings: { mappings } });
  });
  afterAll(() => library.close());

  const ask = async (field: string) => (await library.query(`{ it: ${field} }`)).it;
  const scene = (path: string, selection: string) => ask(`scene(path: "${path}") { ${selection} }`);
  const object = async (path: string, name: string, selection: string) =>
    (await scene(path, `objects(name: "${name}") { nodes { ${selection} } }`)).objects.nodes[0];

  it('describes an object, and finds it again by its id', async () => {
    const { id, ...crate } = await object(
      'crate.max',
      'CRATE',
      `id className layer parent { name } children { nodes { name } } userProperties { name value }
       modifiers { name sceneClass { plugin { fileName } } } references { nodes { target { name } } }
       material { name inputs { nodes { kind name references { target { name } } } } }`,
    );
    const target = { target: { name: 'wood_planks.png' } };
    expect(crate).toEqual({
      className: 'Box',
      layer: 'Props',
      parent: null,
      children: { nodes: [{ name: 'Crate_Lid' }] },
      userProperties: [
        { name: 'lod', value: '0' },
        { name: 'collision', value: 'box' },
      ],
      modifiers: [{ name: 'UVW Map', sceneClass: { plugin: { fileName: 'mods.dlm' } } }],
      references: { nodes: [target] },
      material: {
        name: 'Weathered planks',
        inputs: { nodes: [{ kind: 'MAP', name: 'Planks colour', references: [target] }] },
      },
    });
    expect(await ask(`node(id: "${id}") { ... on SceneObject { name } }`)).toEqual({
      name: 'Crate',
    });
  });

  it.each([
    ['objects(namespace: "HERO")', 13],
    ['objects(name: "*:spine")', 2],
    ['objects(className: "vraylight")', 2],
    ['objects(className: "nothing")', 0],
    ['objects(category: "camera", folder: "shots")', 3],
    ['objects(layer: "rig", topLevel: true)', 3],
    ['objects(userProperty: "collision")', 1],
    ['objects(attribute: { parameter: "asset_type", value: "prop" })', 1],
    ['materials(name: "rusty*", kind: MATERIAL)', 3],
    ['customAttributes(definition: "shotinfo", owners: [ROOT])', 3],
    ['customAttributes(parameter: "frames", atLeast: 96)', 2],
    ['customAttributes(parameter: "export_scale", value: 0.01)', 3],
    ['customAttributes(parameter: "export_scale", atLeast: 0.01, atMost: 0.01)', 3],
    ['customAttributes(parameter: "approved", value: true)', 0],
    ['customAttributes(parameter: "asset_name", value: "character")', 0],
    ['customAttributes(value: 1101)', 1],
    ['customAttributes(parameter: "bones", value: "hero:Arm_L")', 1],
    ['attributeDefinitions(name: "AssetStamp")', 1],
    ['scripts(search: "ASSET_NAME")', 1],
    ['containers(accessType: NO_ACCESS)', 1],
    ['classes(category: "renderer")', 2],
  ])('counts %s', async (field, totalCount) => {
    expect(await ask(`${field} { totalCount }`)).toEqual({ totalCount });
  });

  it.each([
    ['attribute: { parameter: "asset_name", value: "hero" }, folder: "shots"', 'sh010 sh020'],
    ['plugin: "V-Ray"', 'lantern sh020'],
    ['plugin: "vray", object: "hero:*"', 'sh020'],
    ['plugin: "VRENDER2024.DLR"', 'lantern sh020'],
    ['plugin: "corona"', ''],
    ['renderer: "v-ray*"', 'lantern sh020'],
    ['renderer: "VRayLight"', ''],
    ['className: "Displace"', 'harbor'],
    ['material: "Tarp"', 'barrel'],
    ['script: "attributes shotinfo"', 'sh010 sh020 sh030'],
    ['stream: "scenetrace.*"', 'harbor'],
  ])('finds the scenes with %s', async (filter, expected) => {
    const found = names(await ask(`scenesWith(${filter}) { nodes { name } }`));
    expect(found.join(' ').replaceAll('.max', '')).toBe(expected);
  });

  it.each(['scenesWith', 'scenesWith(plugin: "--")', 'customAttributes(value: [1])'])(
    'refuses %s',
    async (field) => {
      const { errors } = await library.execute(`{ ${field} { totalCount } }`);
      expect(errors[0].extensions.code).toBe('BAD_USER_INPUT');
    },
  );

  it('says where a texture is used', async () => {
    const uses = async (name: string) =>
      (
        await ask(`file(path: "${name}") { usedBy(first: 1) { nodes { uses { nodes {
          place map { name } material { name } objects { nodes { name } } } } } } }`)
      ).usedBy.nodes[0].uses.nodes;
    expect(await uses('cobbles.png')).toEqual([
      {
        place: 'OBJECT_MATERIAL',
        map: { name: 'Cobbles colour' },
        material: { name: 'Quay' },
        objects: { nodes: [{ name: 'Quay' }] },
      },
    ]);
    expect(await uses('sky_dusk.hdr')).toMatchObject([{ place: 'ENVIRONMENT' }]);
    expect(await uses('paint_test.png')).toMatchObject([{ place: 'MATERIAL_EDITOR' }]);
  });

  it('gives an XRef scene its bound parent', async () => {
    const { root } = await scene('pier.max', 'root { xrefs { parent { name } } }');
    expect(root.xrefs).toEqual([{ parent: { name: 'Cargo_Anchor' } }, { parent: null }]);
  });

  it('joins XRef items to their sources, both ways', async () => {
    const { xrefItems } = await scene(
      'sh020.max',
      'xrefItems(kind: OBJECT) { nodes { status source { scene { name } } proxy { source { name } } } }',
    );
    expect(xrefItems.nodes).toEqual([
      {
        status: 'FOUND',
        source: { scene: { name: 'crate.max' } },
        proxy: { source: { name: 'Crate_Proxy' } },
      },
      { status: 'NO_SUCH_OBJECT', source: null, proxy: null },
    ]);
    const { takenBy } = await object('crate.max', 'Crate', 'takenBy { nodes { kind } }');
    expect(takenBy.nodes.map(({ kind }: any) => kind).sort()).toEqual([
      'CONTROLLER',
      'MATERIAL',
      'OBJECT',
    ]);
  });

  it('lists weak references with their holders, and the dangling ones of the library', async () => {
    const dangling = await ask(`weakReferences(dangling: true) { nodes {
      scene { name } parameter index target { name } holders { nodes { name } } attribute { definition { name } }
    } }`);
    expect(dangling.nodes).toEqual([
      {
        scene: { name: 'sh020.max' },
        parameter: 'bones',
        index: 4,
        target: null,
        holders: { nodes: [{ name: 'hero:Root' }] },
        attribute: { definition: { name: 'RigExport' } },
      },
    ]);
    expect(
      await object(
        'hero.max',
        'Spine',
        'watchedBy { nodes { index } } skinnedObjects { nodes { name } }',
      ),
    ).toEqual({
      watchedBy: { nodes: [{ index: 2 }] },
      skinnedObjects: { nodes: [{ name: 'Body' }] },
    });
    const { weakReferences } = await object(
      'hero.max',
      'Root',
      'weakReferences { target { name } }',
    );
    expect(names(weakReferences.map(({ target }: any) => target))).toEqual(
      'Hips Spine Head Arm_L Arm_R'.split(' '),
    );
  });

  it('follows every definition, and with activeOnly those that are shown', async () => {
    const direct = async (path: string, activeOnly: boolean) =>
      (await library.impact(path, activeOnly)).filter((user) => user.startsWith('1 '));
    for (const definition of ['stall.maxc', 'stall_night.maxc']) {
      expect(await direct(definition, false)).toEqual(['1 harbor.max', '1 market.max']);
    }
    expect(await direct('stall.maxc', true)).toEqual(['1 harbor.max']);
    expect(await direct('stall_night.maxc', true)).toEqual(['1 market.max']);
    expect(await direct('stall_closed.maxc', true)).toEqual([]);
  });

  it('gives totals, streams, the tally of plug-ins and a thumbnail', async () => {
    const { thumbnail, ...rest } = await scene(
      'sh010.max',
      'thumbnail totals { faces } namespaces layers customStreams { nodes { name strings } }',
    );
    expect(rest).toEqual({
      totals: { faces: 16_640 },
      namespaces: ['hero'],
      layers: ['Cameras', 'Characters', 'Rig'],
      customStreams: {
        nodes: [{ name: 'pipeline', strings: ['{"shot":"sh010","task":"layout"}'] }],
      },
    });
    const [header, body] = thumbnail.split(',');
    expect(header).toBe('data:image/png;base64');
    expect(decode(Buffer.from(body, 'base64'), { checkCrc: true }).channels).toBe(3);
    const { plugins } = await ask('summary { plugins { value count } }');
    expect(plugins).toContainEqual({ value: 'vrender2024.dlr', count: 2 });
  });

  it("gives an image's header", async () => {
    expect(
      await ask(
        'file(path: "sky_dusk.hdr") { ... on Asset { image { format highDynamicRange } } }',
      ),
    ).toEqual({ image: { format: 'HDR', highDynamicRange: true } });
  });
});
