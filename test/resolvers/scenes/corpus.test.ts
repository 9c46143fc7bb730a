import { afterAll, beforeAll, expect, it } from 'vitest';
import { corpusFolder, describeCorpus, expectedScenes } from '../../support/corpus.ts';
import { libraryOn, type Library } from '../../support/library.ts';
import { describeSpecimens, expectedSpecimens, specimensFolder } from '../../support/specimens.ts';
import { describeStores } from '../../support/stores.ts';

const SCENES = `{ scenes(first: 1000, extensions: ["max"]) { nodes {
  path release compressed hasAssetTable
  references(first: 1000) { nodes {
    type storedPath origin status objects(first: 1000) { nodes { name } }
    uses(first: 1000, place: OBJECT_MATERIAL) { nodes { objects(first: 1000) { nodes { name } } } }
  } }
  root { xrefs {
    reference { storedPath } autoUpdate boxDisplay hidden disabled overlay
    ignoreLights ignoreCameras ignoreShapes ignoreHelpers ignoreAnimation
  } }
  scripts(first: 1000) { nodes { name script { kind } } }
  xrefItems { nodes { kind sourceName reference { storedPath } } }
  objects(first: 1000) { nodes {
    name skinned bones { name } watchedBy { totalCount }
    customAttributes { definition { name } parameters { name value } }
  } }
} } }`;

const names = (nodes: any[]) => nodes.map(({ name }) => name).sort();
const distinct = (list: string[] = []) => [...new Set(list)].sort();

const pathsOf = (references: any[]) => references.map(({ storedPath }) => storedPath);
const withOrigin = (scene: any, wanted: string) =>
  scene.references.nodes.filter(({ origin }: any) => origin === wanted);

/** One check for each key of expected.json. The second value is undefined where the key is absent. */
const checks: Record<string, (scene: any, expected: any) => void> = {
  release: (scene, release) => expect(scene.release).toBe(release),
  compressed: (scene, compressed) => expect(scene.compressed).toBe(compressed),
  hasAssetTable: (scene, has) => expect(scene.hasAssetTable).toBe(has),
  objects: (scene, objects = []) => expect(names(scene.objects.nodes)).toEqual([...objects].sort()),
  references(scene, references = []) {
    if (!scene.hasAssetTable) return expect(references).toEqual([]);
    const found = withOrigin(scene, 'ASSET_TABLE').map(
      ({ type, storedPath, uses, objects }: any) => {
        const materialUsers = distinct(uses.nodes.flatMap((use: any) => names(use.objects.nodes)));
        expect(names(objects.nodes)).toEqual(expect.arrayContaining(materialUsers));
        return { type, storedPath, materialUsers };
      },
    );
    expect(found).toEqual(
      references.map((each: any) => ({ ...each, materialUsers: distinct(each.materialUsers) })),
    );
  },
  inlinePaths: (scene, paths = []) => expect(pathsOf(withOrigin(scene, 'INLINE'))).toEqual(paths),
  renderOutputs: (scene, paths = []) =>
    expect(
      pathsOf(withOrigin(scene, 'ASSET_TABLE').filter(({ status }: any) => status === 'OUTPUT')),
    ).toEqual(paths),
  callbacks: (scene, ids = []) =>
    expect(
      names(scene.scripts.nodes.filter(({ script }: any) => script.kind === 'CALLBACK')),
    ).toEqual(ids),
  bitmapPaths: (scene, paths = []) =>
    expect(scene.references.nodes.map(({ storedPath }: any) => storedPath)).toEqual(
      expect.arrayContaining(paths),
    ),
  sceneXrefs: (scene, xrefs = []) => expect(scene.root.xrefs.map(withPath)).toEqual(xrefs),
  itemXrefs: (scene, items = []) => expect(scene.xrefItems.nodes.map(withPath)).toEqual(items),
  customAttributes(scene, attributes = []) {
    const found = scene.objects.nodes.flatMap(({ name, customAttributes }: any) =>
      customAttributes.map(({ definition, parameters }: any) => ({
        object: name,
        definition: definition.name,
        values: Object.fromEntries(parameters.map((each: any) => [each.name, each.value])),
      })),
    );
    for (const attribute of attributes) {
      expect(found).toContainEqual({
        ...attribute,
        values: expect.objectContaining(attribute.values),
      });
    }
  },
  skinBones(scene, skins = {}) {
    const skinned = scene.objects.nodes.filter((object: any) => object.skinned);
    expect(
      Object.fromEntries(skinned.map(({ name, bones }: any) => [name, distinct(names(bones))])),
    ).toEqual(skins);
  },
  monitoredObjects(scene, monitored = []) {
    const watched = scene.objects.nodes.filter(({ watchedBy }: any) => watchedBy.totalCount > 0);
    expect(distinct(names(watched))).toEqual(monitored);
  },
};

function withPath({ reference, ...rest }: any) {
  return { path: reference.storedPath, ...rest };
}

/** Indexes the folder and checks each key. Gives the library, for further tests. */
function matchesExpected(engine: any, folder: string, expected: Record<string, any>) {
  let library: Library;
  let scenes: any[];
  beforeAll(async () => {
    library = libraryOn(await engine.create(), folder);
    await library.index();
    scenes = (await library.query(SCENES)).scenes.nodes;
  }, 120_000);
  afterAll(() => library.close());

  it.each(distinct(Object.values(expected).flatMap(Object.keys)))('matches %s', (key) => {
    expect(scenes).toHaveLength(Object.keys(expected).length);
    for (const scene of scenes) {
      try {
        checks[key]!(scene, expected[scene.path.slice(folder.length + 1)][key]);
      } catch (error: any) {
        error.message = `${scene.path}: ${error.message}`;
        throw error;
      }
    }
  });

  return { query: (text: string) => library.query(text) };
}

describeSpecimens('specimens', () => {
  describeStores(
    'contents',
    (engine) => void matchesExpected(engine, specimensFolder, expectedSpecimens),
  );
});

describeCorpus('real scenes', () => {
  describeStores('contents', (engine) => {
    const library = matchesExpected(engine, corpusFolder, expectedScenes);

    it('knows a plug-in and a class in every language', async () => {
      const { plugins, english, chinese, vray, dashed } = await library.query(`{
        plugins(search: "rend.dlr") { nodes { fileName descriptions } }
        english: scenesWith(renderer: "Scanline Renderer") { totalCount }
        chinese: scenesWith(renderer: "扫描线渲染器") { totalCount }
        vray: scenesWith(plugin: "vray") { nodes { path } }
        dashed: scenesWith(plugin: "V-Ray") { nodes { path } }
      }`);
      expect(plugins.nodes).toHaveLength(1);
      expect(plugins.nodes[0].descriptions.length).toBeGreaterThan(2);
      expect(english.totalCount).toBeGreaterThan(50);
      expect(chinese).toEqual(english);
      expect(vray.nodes.length).toBeGreaterThan(1);
      expect(dashed).toEqual(vray);
    });

    it('gives the real container its contents and no rules', async () => {
      const { containers } = await library.query(
        '{ containers { nodes { contents { totalCount } accessType lockedContents proxyType } } }',
      );
      expect(containers.nodes).toEqual([
        { contents: { totalCount: 88 }, accessType: null, lockedContents: null, proxyType: null },
      ]);
    });

    it("leaves a Biped's monitors with the Biped, and a Daylight's with its two objects", async () => {
      const { weakReferences } = await library.query(
        '{ weakReferences(first: 1000) { nodes { holderName holders { totalCount } } } }',
      );
      const holdersOf = (name) =>
        weakReferences.nodes.flatMap(({ holderName, holders }) =>
          holderName === name ? holders.totalCount : [],
        );
      expect(holdersOf('Biped')).toEqual(Array(102).fill(0));
      expect(holdersOf('Daylight')).toEqual([2]);
    });

    it('stores hundreds of leftover attributes as a few', async () => {
      const { customAttributes, attributeDefinitions } = await library.query(`{
        customAttributes(definition: "day1RefCA") { nodes { copies } }
        attributeDefinitions(name: "day1RefCA") { totalCount }
      }`);
      const copies = customAttributes.nodes.reduce((sum: number, n: any) => sum + n.copies, 0);
      expect(copies).toBe(418);
      expect(customAttributes.nodes.length).toBeLessThan(40);
      expect(attributeDefinitions.totalCount).toBeLessThan(5);
    });
  });
});
