import { expect, it } from 'vitest';
import { readScene } from '../../../src/formats/scene/read-scene.ts';
import { realScenes } from '../../support/specimens.ts';
import { codes, factsOf, namer } from './support.ts';

const sorted = (names: Iterable<unknown>) => [...names].sort();

const CHECKED_KEYS =
  `bitmapPaths callbacks compressed customAttributes hasAssetTable inlinePaths itemXrefs
  monitoredObjects objects references release renderOutputs sceneXrefs skinBones`.split(/\s+/);

for (const { name: set, folder, expected: scenes, describeSet } of realScenes)
  describeSet(`the ${set}`, () => {
    it.each(Object.entries(scenes))('%s is read as expected', async (path, expected) => {
      const found = factsOf(await readScene(`${folder}/${path}`));
      const { assets, contents } = found;
      const name = namer(found);

      expect(found.release).toBe(expected.release);
      expect(found.compression !== null).toBe(expected.compressed ?? false);
      expect(found.hasAssetTable).toBe(expected.hasAssetTable ?? false);
      expect(found.complete).toBe(found.hasAssetTable);
      expect(found.searchedForNames).toBe(true);
      expect(codes(found)).toEqual(found.hasAssetTable ? [] : ['PARTIAL_REFERENCES']);
      expect(sorted(contents.objects.map((object) => object.name))).toEqual(
        sorted(expected.objects ?? []),
      );

      const materialUsers = (asset: number) =>
        contents.assetUses
          .filter((use) => use.asset === asset && use.place === 'OBJECT_MATERIAL')
          .flatMap((use) => use.objects.map(name));
      expect(
        assets
          .filter(({ origin }) => origin === 'ASSET_TABLE')
          .map(({ type, storedPath }, asset) => ({
            type,
            storedPath,
            materialUsers: sorted(new Set(materialUsers(asset))),
          })),
      ).toEqual(
        (expected.references ?? []).map((reference: any) => ({
          ...reference,
          materialUsers: sorted(new Set(reference.materialUsers)),
        })),
      );
      expect(assets.map((asset) => asset.storedPath)).toEqual(
        expect.arrayContaining(expected.bitmapPaths ?? []),
      );

      expect(
        found.xrefScenes.map(({ asset, index, parent, ...flags }) => ({
          path: assets[asset].storedPath,
          ...flags,
        })),
      ).toEqual(expected.sceneXrefs ?? []);
      expect(
        contents.xrefItems.map(({ kind, asset, sourceName }) => ({
          kind,
          path: assets[asset].storedPath,
          sourceName,
        })),
      ).toEqual(expected.itemXrefs ?? []);

      const attributes = contents.attributes.flatMap(({ objects, definition, parameters }) =>
        objects.map((object) => ({
          object: name(object),
          definition: contents.definitions[definition].name,
          values: Object.fromEntries(parameters.map((entry) => [entry.name, entry.value])),
        })),
      );
      for (const attribute of expected.customAttributes ?? []) {
        const values = expect.objectContaining(attribute.values);
        expect(attributes).toContainEqual({ ...attribute, values });
      }

      expect(
        Object.fromEntries(
          contents.skins.map((skin) => [name(skin.object), sorted(new Set(skin.bones.map(name)))]),
        ),
      ).toEqual(expected.skinBones ?? {});
      const targets = contents.weakReferences.flatMap(({ target }) => name(target) ?? []);
      expect(sorted(new Set(targets))).toEqual(expected.monitoredObjects ?? []);

      // The corpus does not list these.
      if (set === 'corpus') return;
      const pathsOf = (list: typeof assets) => list.map(({ storedPath }) => storedPath);
      expect(pathsOf(assets.filter(({ origin }) => origin === 'INLINE'))).toEqual(
        expected.inlinePaths ?? [],
      );
      expect(
        pathsOf(assets.filter(({ origin, isOutput }) => origin === 'ASSET_TABLE' && isOutput)),
      ).toEqual(expected.renderOutputs ?? []);
      expect(
        contents.scripts.filter(({ kind }) => kind === 'CALLBACK').map((script) => script.name),
      ).toEqual(expected.callbacks ?? []);
    });

    it('has no key that goes unchecked', () => {
      expect(CHECKED_KEYS).toEqual(
        expect.arrayContaining(Object.values(scenes).flatMap(Object.keys)),
      );
    });
  });
