import { afterAll, beforeAll, expect, it } from 'vitest';
import { parseMapping } from '../../src/paths/mappings.ts';
import { corpusFolder, describeCorpus, expectedScenes } from '../support/corpus.ts';
import { libraryOn, type Library } from '../support/library.ts';
import { realScenes } from '../support/specimens.ts';
import { describeStores } from '../support/stores.ts';

const FLAGS =
  'autoUpdate boxDisplay hidden disabled overlay ignoreLights ignoreCameras ignoreShapes ignoreHelpers ignoreAnimation';

for (const { name, folder, expected: scenesExpected, describeSet } of realScenes)
  describeSet(`the ${name}`, () => {
    describeStores('references', (engine) => {
      let library: Library;
      beforeAll(async () => {
        library = libraryOn(await engine.create(), folder);
        await library.index();
      });
      afterAll(() => library.close());

      it('gives every scene the expected references and XRef flags', async () => {
        const { scenes } = await library.query(`{ scenes(first: 1000, extensions: ["max"]) { nodes {
        path release compressed hasAssetTable readState
        references(first: 1000) { nodes { type storedPath origin } }
        root { xrefs { reference { storedPath } ${FLAGS} } }
      } } }`);
        expect(scenes.nodes).toHaveLength(Object.keys(scenesExpected).length);
        for (const scene of scenes.nodes) {
          const expected = scenesExpected[scene.path.slice(folder.length + 1)];
          const {
            release,
            compressed,
            hasAssetTable,
            references = [],
            bitmapPaths = [],
            sceneXrefs = [],
          } = expected;
          expect(scene, scene.path).toMatchObject({ release, compressed, hasAssetTable });
          if (hasAssetTable) {
            expect(scene.readState, scene.path).toBe('COMPLETE');
            expect(
              scene.references.nodes.filter(({ origin }: any) => origin !== 'INLINE'),
              scene.path,
            ).toEqual(
              references.map(({ type, storedPath }: any) => ({
                type,
                storedPath,
                origin: 'ASSET_TABLE',
              })),
            );
          }
          const stored = scene.references.nodes.map(({ storedPath }: any) => storedPath);
          expect(stored, scene.path).toEqual(expect.arrayContaining(bitmapPaths));
          const xrefs = scene.root.xrefs.map(({ reference, ...flags }: any) => ({
            path: reference.storedPath,
            ...flags,
          }));
          expect(xrefs, scene.path).toEqual(sceneXrefs);
        }
      });
    });
  });

describeCorpus('real scenes', () => {
  describeStores('questions', (engine) => {
    let library: Library;
    beforeAll(async () => {
      library = libraryOn(await engine.create(), corpusFolder);
      await library.index();
    });
    afterAll(() => library.close());

    it('lists the scenes that use a texture', async () => {
      const users = Object.entries(expectedScenes)
        .filter(([, { references = [] }]) =>
          references.some(({ storedPath }: any) => storedPath.endsWith('monitorinhalt.png')),
        )
        .map(([path]) => `1 ${path.split('/').at(-1)}`);
      expect(users.length).toBeGreaterThan(1);
      expect((await library.impact('monitorinhalt.png')).sort()).toEqual(users.sort());
    });

    it('suggests the mapping that turns a stale Dropbox path from missing to OK', async () => {
      const status = async () =>
        (
          await library.query(
            '{ scene(path: "person.max") { references(name: "monitorinhalt.png") { nodes { status } } } }',
          )
        ).scene.references.nodes[0].status;
      expect(await status()).toBe('MISSING');
      const { suggestedMappings } = await library.query(
        '{ suggestedMappings { mapping { argument } } }',
      );
      const { mapping } = suggestedMappings.find(({ mapping }: any) =>
        mapping.argument.includes('Dropbox\\Frogger'),
      );
      await library.index({ settings: { mappings: [parseMapping(mapping.argument)] } });
      expect(await status()).toBe('OK');
    });
  });
});
