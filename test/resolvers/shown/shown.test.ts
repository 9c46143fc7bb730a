import { writeFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import {
  buildScene,
  type ObjectSpec,
  type SceneSpec,
} from '../../../examples/sample/builder/index.ts';
import { DependsOn } from '../../../src/graph/model/files.ts';
import { Reference } from '../../../src/graph/model/references.ts';
import { put, update } from '../../../src/graph/query/change.ts';
import { parseMapping } from '../../../src/paths/mappings.ts';
import { libraryOn, type Library } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder } from '../../support/temp.ts';

const at = (name: string) => `P:\\${name}`;
const material = (name: string) => ({
  name,
  maps: [{ name: `${name} map`, file: at(`${name}.png`) }],
});
const from = (file: string, name: string) => ({ path: at(`${file}.max`), name });
const takes = (name: string, file = 'props'): ObjectSpec => ({
  name: `My ${name}`,
  xref: from(file, name),
});
const withMap = (name: string, kind: ObjectSpec['class']): ObjectSpec => ({
  name,
  class: kind,
  maps: [at(`${name}.png`)],
});
const ignoring = {
  ignoreLights: true,
  ignoreCameras: true,
  ignoreShapes: true,
  ignoreHelpers: true,
};

const oak = material('oak');
const leaf = { name: 'leaf map', file: at('leaf.png') };
const scenes: Record<string, SceneSpec> = {
  floor: { objects: [{ name: 'Floor', material: material('tiles') }, withMap('deep', 'Omni')] },
  guide: { objects: [{ name: 'Guide', material: material('grid') }] },
  props: {
    xrefs: [at('floor.max'), { path: at('guide.max'), overlay: true }],
    environment: at('sky.png'),
    materialEditor: [at('trial.png')],
    objects: [
      {
        name: 'Chair',
        material: { name: 'Chair', materials: [oak] },
        modifiers: [{ class: 'Displace', maps: [at('dents.png')] }],
      },
      { name: 'Stool', material: oak },
      { name: 'Table', material: material('marble') },
      { name: 'Vase', files: [{ type: 'Other', path: at('vase.mtl') }] },
      withMap('gobo', 'Omni'),
      withMap('plate', 'Free Camera'),
      withMap('wire', 'Line'),
      withMap('icon', 'Dummy'),
      { ...withMap('extruded', 'Line'), modifiers: ['Bend'] },
    ],
  },
  chair: { objects: [takes('Chair'), { name: 'Own' }] },
  table: { objects: [takes('Table'), takes('Vase')] },
  wrongCase: { objects: [takes('chair')] },
  proxy: {
    objects: [
      { name: 'Stand-in', xref: { ...from('props', 'Table'), proxy: from('props', 'Stool') } },
    ],
  },
  paint: {
    objects: [{ name: 'Wall', material: { name: 'Borrowed', xref: from('props', 'Chair') } }],
  },
  byName: {
    objects: [{ name: 'Door', material: { name: 'Borrowed', xref: from('props', 'oak') } }],
  },
  idle: { materialEditor: [{ material: { name: 'Borrowed', xref: from('props', 'Chair') } }] },
  motion: { objects: [{ name: 'Follower', xrefController: from('props', 'Chair') }] },
  whole: { xrefs: [{ path: at('props.max'), hidden: true }] },
  bare: { xrefs: [{ path: at('props.max'), ...ignoring }] },
  off: { xrefs: [{ path: at('props.max'), disabled: true }] },
  shot: { xrefs: [at('chair.max')] },
  second: { objects: [takes('My Chair', 'chair')] },
  other: { objects: [takes('Own', 'chair')] },
  woods: {
    materialEditor: [{ map: leaf }],
    rootAttributes: [{ name: 'Tool', values: { map: { type: 'textureMap', value: leaf } } }],
    objects: [
      { name: 'Tree', material: material('bark') },
      {
        name: 'Forest',
        modifiers: [
          { scripted: { name: 'Scatter', values: { source: { type: 'node', value: 'Tree' } } } },
        ],
      },
      { name: 'Rock' },
    ],
  },
  forest: { objects: [takes('Forest', 'woods')] },
  rock: { objects: [takes('Rock', 'woods')] },
  unnamed: { objects: [takes('', 'woods')] },
  boxed: { xrefs: [{ path: at('market.max'), ...ignoring }] },
  market: { objects: [{ name: 'Stall', container: { definition: at('stall.maxc') } }] },
};

const SHOWN_ON = `shownOn { nodes {
  place object { name } map { name } material { name }
  chain { file { name } object { name } xrefItem { kind } xrefScene { state } reference { storedPath } }
} }`;
const names = ({ nodes }: any): string[] =>
  nodes.map(({ file }: any) => file.name.replace(/\.\w+$/, '')).sort();

describeStores('what is shown', (engine) => {
  let library: Library;
  beforeAll(async () => {
    const folder = tempFolder({
      ...Object.fromEntries(
        Object.entries(scenes).map(([name, spec]) => [`${name}.max`, buildScene(spec)]),
      ),
      'stall.maxc': buildScene({ objects: [{ name: 'Awning', material: material('cloth') }] }),
      'vase.mtl': 'newmtl a\nmap_Kd glaze.png\n',
    });
    library = libraryOn(await engine.create(), folder);
    await library.index({ settings: { mappings: [parseMapping(`P:\\=${folder}`)] } });
  });
  afterAll(() => library.close());

  const impact = async (path: string, fields = '', shownOnly = true) =>
    (
      await library.query(
        `query ($path: String!, $shownOnly: Boolean) {
          impact(path: $path, shownOnly: $shownOnly) { totalCount nodes { depth file { name } ${fields} } }
        }`,
        { path, shownOnly },
      )
    ).impact;
  const shownIn = async (path: string, scene: string) =>
    (await impact(path, SHOWN_ON, false)).nodes.find(({ file }: any) => file.name === scene).shownOn
      .nodes;

  it.each([
    ['oak', 'bare byName chair paint props proxy second shot whole'],
    ['dents', 'bare chair props second shot whole'],
    ['marble', 'bare props proxy table whole'],
    ['glaze', 'bare props table vase whole'],
    ['tiles', 'bare floor props whole'],
    ['grid', 'guide props'],
    ['trial', ''],
    ['sky', 'bare props whole'],
    ['gobo', 'props whole'],
    ['plate', 'props whole'],
    ['wire', 'props whole'],
    ['icon', 'props whole'],
    ['extruded', 'bare props whole'],
    ['deep', 'bare floor props whole'],
    ['cloth', 'boxed market stall'],
    ['bark', 'forest unnamed woods'],
    ['leaf', 'forest rock unnamed woods'],
  ])('%s.png is shown by: %s', async (texture, expected) => {
    const found = await impact(`${texture}.png`);
    expect(names(found).join(' ')).toBe(expected);
    expect(found.totalCount).toBe(found.nodes.length);
  });

  it('leaves the plain answer, and the verdict, as safe as they were', async () => {
    expect(names(await impact('trial.png', '', false))).toEqual(
      expect.arrayContaining(['idle', 'motion', 'off', 'other']),
    );
    expect(await library.query('{ file(path: "trial.png") { verdict } }')).toEqual({
      file: { verdict: 'USED' },
    });
  });

  it('lists what a scene shows, with the objects', async () => {
    const { scene } = await library.query(`{ scene(path: "second.max") {
      dependencies(shownOnly: true) { nodes { file { name } shownOn { nodes { object { name } } } } } } }`);
    expect(names(scene.dependencies)).toEqual(['chair', 'dents', 'oak', 'props']);
    for (const { shownOn } of scene.dependencies.nodes)
      expect(shownOn.nodes).toEqual([{ object: { name: 'My My Chair' } }]);
  });

  it('gives the chain: texture, map, material, object, XRef item, shot', async () => {
    const step = { object: null, xrefItem: null, xrefScene: null };
    expect(await shownIn('oak.png', 'shot.max')).toEqual([
      {
        place: 'OBJECT_MATERIAL',
        map: { name: 'oak map' },
        material: { name: 'oak' },
        object: { name: 'My Chair' },
        chain: [
          {
            ...step,
            file: { name: 'props.max' },
            reference: { storedPath: at('oak.png') },
            object: { name: 'Chair' },
          },
          {
            ...step,
            file: { name: 'chair.max' },
            reference: { storedPath: at('props.max') },
            object: { name: 'My Chair' },
            xrefItem: { kind: 'OBJECT' },
          },
          {
            ...step,
            file: { name: 'shot.max' },
            reference: { storedPath: at('chair.max') },
            xrefScene: { state: 'LOADED' },
          },
        ],
      },
    ]);
  });

  it.each([
    ['oak.png', 'whole.max', ['Chair', 'Stool']],
    ['oak.png', 'paint.max', ['Wall']],
    ['oak.png', 'table.max', []],
    ['sky.png', 'whole.max', [null]],
    ['cloth.png', 'boxed.max', ['Awning']],
    ['bark.png', 'forest.max', ['My Forest']],
    ['glaze.png', 'table.max', ['My Vase']],
  ])('%s shows in %s on %j', async (texture, scene, objects) => {
    expect((await shownIn(texture, scene)).map(({ object }: any) => object?.name ?? null)).toEqual(
      objects,
    );
  });

  it('pages, filters, and draws only links that show', async () => {
    const PAGE = `query ($after: String) { impact(path: "oak.png", shownOnly: true, first: 2, after: $after) {
      totalCount pageInfo { endCursor hasNextPage } nodes { depth file { name } } } }`;
    const paged = [];
    for (let after = null, more = true; more;) {
      const { impact }: any = await library.query(PAGE, { after });
      expect(impact.totalCount).toBe(9);
      paged.push(...impact.nodes);
      [after, more] = [impact.pageInfo.endCursor, impact.pageInfo.hasNextPage];
    }
    expect(paged).toEqual((await impact('oak.png')).nodes);

    const { scene, selection } = await library.query(`{
      scene(path: "table.max") {
        assets: dependencies(shownOnly: true, kind: ASSET, maxDepth: 2) { nodes { file { name } } }
        dependencies(shownOnly: true) { links { to { name } } }
      }
      selection(paths: ["gobo.png", "trial.png"]) { users(shownOnly: true) { nodes { file { name } uses } } } }`);
    expect(names(scene.assets)).toEqual(['marble', 'vase']);
    expect(scene.dependencies.links).toHaveLength(4);
    expect(names(selection.users)).toEqual(['props', 'whole']);
    expect(selection.users.nodes[0].uses).toEqual([`${library.folder}/gobo.png`]);
  });

  it.each([
    ['objects', 'Chair', 'CHANGE', 'bare chair motion paint second shot whole'],
    ['objects', 'Chair', 'RENAME', 'chair idle motion paint second shot'],
    ['objects', 'Chair', 'DELETE', 'bare chair idle motion paint second shot whole'],
    ['objects', 'gobo', 'CHANGE', 'whole'],
    ['objects', 'gobo', 'RENAME', ''],
    ['materials', 'oak', 'CHANGE', 'bare byName chair paint proxy second shot whole'],
    ['materials', 'marble map', 'CHANGE', 'bare proxy table whole'],
    ['materials', 'oak', 'RENAME', 'byName'],
    ['materials', 'Chair', 'RENAME', 'idle paint'],
    ['materials', 'marble', 'RENAME', ''],
  ])('%s %s, %s, affects: %s', async (list, name, change, expected) => {
    const { scene } = await library.query(`{ scene(path: "props.max") { ${list}(name: "${name}") {
      nodes { impact(change: ${change}) { nodes { file { name } links { to { name } } } } } } } }`);
    const { impact } = scene[list].nodes[0];
    expect(names(impact).join(' ')).toBe(expected);
    for (const { links } of impact.nodes) expect(links.at(-1).to.name).toBe('props.max');
  });

  it('gives the objects on which a changed material shows', async () => {
    const { scene } = await library.query(`{ scene(path: "props.max") { materials(name: "oak") {
      nodes { impact { nodes { file { name } shownOn { nodes { object { name } } } } } } } } }`);
    const objects = Object.fromEntries(
      scene.materials.nodes[0].impact.nodes.map(({ file, shownOn }: any) => [
        file.name,
        shownOn.nodes.map(({ object }: any) => object?.name),
      ]),
    );
    expect(objects).toMatchObject({
      'whole.max': ['Chair', 'Stool'],
      'shot.max': ['My Chair'],
      'byName.max': ['Door'],
    });
  });

  it('counts as shown what is not known, as in an upgraded store', async () => {
    const where = { nameKey: { in: ['trial.png', 'marble.png', 'woods.max'] } };
    const rows = await library.store.find(Reference, { where });
    await library.store.write([
      put(
        Reference,
        rows.map((row) => ({ ...row, shownBy: null })),
      ),
      update(DependsOn, { sourceId: { in: rows.map(({ id }) => id) } }, { shortWays: null }),
    ]);
    expect(names(await impact('trial.png'))).toEqual(
      expect.arrayContaining(['props', 'motion', 'shot']),
    );
    const { scene } = await library.query(`{ scene(path: "woods.max") { objects(name: "Rock") {
      nodes { impact(change: RENAME) { nodes { file { name } } } } } } }`);
    expect(names(scene.objects.nodes[0].impact)).toEqual(['forest', 'rock', 'unnamed']);
    expect(await shownIn('marble.png', 'chair.max')).toMatchObject([
      { object: { name: 'My Chair' } },
    ]);
  });

  it('follows a change of the source, though the scenes that take from it stay', async () => {
    const objects = [{ name: 'Table', material: oak }, { name: 'Chair' }];
    writeFileSync(`${library.folder}/props.max`, buildScene({ objects }));
    await library.index();
    expect(names(await impact('oak.png')).join(' ')).toBe('bare byName props proxy table whole');
  });
});
