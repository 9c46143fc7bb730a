import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { heroRig } from '../../../examples/sample/project/hero.ts';
import type { GraphStore } from '../../../src/graph/store/store.ts';
import { libraryOn, recording, type Library } from '../../support/library.ts';
import { storeWith } from '../../support/server.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder, type Files } from '../../support/temp.ts';

describeStores('lists of contents', (engine) => {
  let library: Library;

  beforeAll(async () => {
    const files: Files = {};
    for (let n = 10; n < 22; n++) {
      const xref = { path: `s${n + 1}.max`, name: `n${n + 1}:Root` };
      files[`s${n}.max`] = buildScene({
        objects: [
          ...heroRig({ prefix: `n${n}:`, deletedBone: 'Head' }),
          { name: 'Ref', xref: { ...xref, proxy: xref } },
          { name: 'Box', container: { definition: `d${n}.maxc`, contents: [{ name: 'In' }] } },
        ],
      });
    }
    library = libraryOn(await engine.create(), tempFolder(files));
    await library.index();
  });
  afterAll(() => library.close());

  it('asks the store as often for twelve scenes as for two', async () => {
    const callsFor = async (first: number, store = library.store) => {
      const calls: string[] = [];
      const { query } = libraryOn(recording(store, calls), library.folder);
      const { scenes } = await query(`{ scenes(first: ${first}) { nodes {
        thumbnail totals { faces } renderer { name } textureBytes lockFile { path }
        plugins(search: "autodesk") { totalCount nodes { plugin { description scenes { totalCount } } } }
        classes { nodes { sceneClass { name plugin { fileName } } } }
        scripts { nodes { script { text scenes { totalCount } } objects { nodes { name } } } }
        customStreams { totalCount } weakReferences(dangling: true) { nodes { holders { totalCount } } }
        materials { nodes { inputs { totalCount } references { id } objects { totalCount } } }
        references { nodes { objects { totalCount } uses { nodes { map { name } objects { nodes { name } } } } } }
        xrefItems(status: FOUND) { totalCount nodes { source { name } proxy { status } } }
        containers { definitions { id } locked updateNeeded contents { totalCount } }
        objects(className: "*") { totalCount nodes {
          className parent { name } children { totalCount } bones { name } takenBy { nodes { kind } }
          weakReferences { target { name } } watchedBy { totalCount } containedIn { accessType }
          customAttributes { definition { source } parameters { value } }
        } }
      } } }`);
      expect(scenes.nodes).toHaveLength(first);
      return calls.length;
    };
    const forTwelve = await callsFor(12);
    expect(forTwelve).toBeLessThanOrEqual(await callsFor(2));

    // The count is the same in whatever order the answers come.
    let asked = 0;
    const findEach = async (...args: Parameters<GraphStore['findEach']>) => {
      await sleep((asked++ * 7) % 20);
      return library.store.findEach(...args);
    };
    expect(await callsFor(12, storeWith(library.store, { findEach }))).toBe(forTwelve);
  });

  it.each([
    ['objects(', 'id', 108],
    ['customAttributes(', 'scene { id } definition { name }', 24],
    ['weakReferences(dangling: true,', 'scene { id }', 12],
    ['xrefItems(status: FOUND,', 'scene { id } isProxy', 22],
    ['scenesWith(className: "Skin",', 'id', 12],
    ['classes(category: "MODIFIER",', 'name', 3],
  ])('pages through %s...)', async (field, item, total) => {
    const { list } = await library.query(`{ list: ${field} first: 1000) { nodes { ${item} } } }`);
    const paged = [];
    for (let after = null, more = true; more;) {
      const { page }: any = await library.query(
        `query ($after: String) { page: ${field} first: ${Math.floor(total / 3)}, after: $after) {
          totalCount nodes { ${item} } pageInfo { hasNextPage endCursor } } }`,
        { after },
      );
      expect(page.totalCount).toBe(total);
      paged.push(...page.nodes);
      ({ hasNextPage: more, endCursor: after } = page.pageInfo);
    }
    expect(paged).toHaveLength(total);
    expect(paged).toEqual(list.nodes);
  });
});
