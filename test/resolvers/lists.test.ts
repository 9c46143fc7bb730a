import { afterAll, beforeAll, expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { libraryOn, recording, type Library } from '../support/library.ts';
import { describeStores } from '../support/stores.ts';
import { tempFolder, type Files } from '../support/temp.ts';

describeStores('lists', (engine) => {
  let library: Library;
  const calls: string[] = [];

  beforeAll(async () => {
    const files: Files = {
      'set.max': buildScene({ bitmaps: ['maps/shared.png'], release: 17000 }),
      'maps/shared.png': '1234',
      'p.mxp': '',
    };
    for (let n = 10; n < 40; n++) {
      files[`shots/s${n}.max`] = buildScene({
        bitmaps: [`maps/own${n}.tga`, `C:\\lost\\lost${n}.tga`],
        xrefs: ['set.max'],
      });
      files[`maps/own${n}.tga`] = '';
      files[`attic/lost${n}.tga`] = '';
    }
    library = libraryOn(recording(await engine.create(), calls), tempFolder(files));
    await library.index();
  });
  afterAll(() => library.close());

  it('asks the store as often for thirty items as for two', async () => {
    const callsFor = async (first: number) => {
      calls.length = 0;
      const { scenes } =
        await library.query(`{ scenes(folder: "shots", first: ${first}) { totalCount nodes {
        problems { code }
        root { unresolved { index } xrefs { reference { id } root { scene { name } } } }
        dependencies { totalCount nodes { via { storedPath } } }
        references { totalCount nodes {
          scene { name } candidates { path } files { totalCount }
          target { usedBy { totalCount nodes { id } } wantedBy { totalCount } impact { caveats { code } nodes { depth via { id } } } }
        } }
      } } }`);
      expect(scenes.nodes).toHaveLength(first);
      return calls.length;
    };
    expect(await callsFor(30)).toBeLessThanOrEqual(await callsFor(2));
  });

  it.each([
    ['scenes(', 'id', 31],
    ['files(orderBy: LARGEST,', 'id', 93],
    ['references(', 'id', 91],
    ['impact(path: "shared.png",', 'file { id }', 31],
    ['storedFolders(', 'path', 3],
  ])('pages through %s...)', async (field, item, total) => {
    const whole = (await library.query(`{ list: ${field} first: 1000) { nodes { ${item} } } }`))
      .list.nodes;
    const paged = [];
    for (let after = null, more = true; more;) {
      const { list }: any = await library.query(
        `query ($after: String) { list: ${field} first: ${total > 9 ? 7 : 1}, after: $after) {
          totalCount edges { node { ${item} } } pageInfo { hasNextPage endCursor } } }`,
        { after },
      );
      expect(list.totalCount).toBe(total);
      paged.push(...list.edges.map(({ node }: any) => node));
      ({ hasNextPage: more, endCursor: after } = list.pageInfo);
    }
    expect(paged).toHaveLength(total);
    expect(paged).toEqual(whole);
  });

  it.each([
    ['assets(name: "OWN1?.*")', 10],
    ['assets(name: "Shared.PNG")', 1],
    ['assets(unused: true)', 30],
    ['assets(unused: false, exists: true)', 31],
    ['assets(exists: false)', 30],
    ['assets(search: "APS\\\\own2")', 10],
    ['assets(extensions: [".PNG"])', 1],
    ['scenes(maxVersion: "2015")', 1],
    ['scenes(hasMissing: false)', 1],
    ['scenes(hasProblems: true)', 0],
    ['references(status: MISSING)', 30],
    ['references(type: "xref")', 30],
    ['references(folder: "shots")', 90],
    ['references(storedFolder: "C:\\\\lost\\\\")', 30],
    ['impact(path: "shared.png", kind: ASSET)', 0],
  ])('filters %s', async (field, totalCount) => {
    expect(await library.query(`{ list: ${field} { totalCount } }`)).toEqual({
      list: { totalCount },
    });
  });

  it.each([
    'scenes(first: 1001)',
    'scenes(first: -1)',
    'scenes(after: "nonsense")',
    'impact(path: "a", after: "WzFd")',
    'impact(path: "a", maxDepth: -1)',
  ])('refuses %s', async (field) => {
    const { errors } = await library.execute(`{ ${field} { totalCount } }`);
    expect(errors[0].extensions.code).toBe('BAD_USER_INPUT');
  });

  it('fetches files and references again by id', async () => {
    const { references } = await library.query(
      '{ references(first: 1) { nodes { id scene { id } target { id } } } }',
    );
    const { id, scene, target } = references.nodes[0];
    const typeOf = async (id: string) =>
      (await library.query('query ($id: ID!) { node(id: $id) { __typename } }', { id })).node
        ?.__typename;
    expect(await Promise.all([id, scene.id, target.id, 'f00', '?'].map(typeOf))).toEqual([
      'Reference',
      'Scene',
      'Asset',
      undefined,
      undefined,
    ]);
  });

  it('sums the library up, and suggests the mapping that mends it', async () => {
    expect(
      await library.query(`{
        summary { sceneCount assetCount missingFileCount unusedAssetCount referenceTypes { value count }
          mostUsed(first: 1) { nodes { file { name } userCount } } }
        suggestedMappings { mends mapping { argument } }
      }`),
    ).toEqual({
      summary: {
        sceneCount: 31,
        assetCount: 62,
        missingFileCount: 30,
        unusedAssetCount: 30,
        referenceTypes: [
          { value: 'Bitmap', count: 61 },
          { value: 'XRef', count: 30 },
        ],
        mostUsed: { nodes: [{ file: { name: 'set.max' }, userCount: 30 }] },
      },
      suggestedMappings: [{ mends: 30, mapping: { argument: `C:\\lost=${library.folder}/attic` } }],
    });
  });
});
