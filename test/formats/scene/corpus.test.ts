import { decode } from 'fast-png';
import { expect, it } from 'vitest';
import { readScene } from '../../../src/formats/scene/read-scene.ts';
import { readThumbnail } from '../../../src/formats/scene/thumbnail.ts';
import { corpusFolder, describeCorpus, expectedScenes } from '../../support/corpus.ts';
import { codes, factsOf, namer } from './support.ts';

const facts = async (path: string) => factsOf(await readScene(`${corpusFolder}/${path}`));
const sorted = (names: Iterable<unknown>) => [...names].sort();

describeCorpus('real scenes', () => {
  it.each(Object.entries(expectedScenes))('%s is read as expected', async (path, expected) => {
    const found = await facts(path);
    const { assets, contents } = found;
    const name = namer(found);

    expect(found.release).toBe(expected.release);
    expect(found.compression !== null).toBe(expected.compressed ?? false);
    expect(found.hasAssetTable).toBe(expected.hasAssetTable ?? false);
    expect(found.complete).toBe(found.hasAssetTable);
    expect(codes(found)).toEqual(found.hasAssetTable ? [] : ['PARTIAL_REFERENCES']);
    expect(sorted(contents.objects.map((object) => object.name))).toEqual(
      sorted(expected.objects ?? []),
    );

    const materialUsers = (asset: number) =>
      contents.assetUses
        .filter((use) => use.asset === asset && use.place === 'OBJECT_MATERIAL')
        .flatMap((use) => use.objects.map(name));
    expect(
      (found.hasAssetTable ? assets : []).map(({ type, storedPath }, asset) => ({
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
  });

  it('checks every key that the corpus has', () => {
    expect(sorted(new Set(Object.values(expectedScenes).flatMap(Object.keys)))).toEqual([
      'bitmapPaths',
      'compressed',
      'customAttributes',
      'hasAssetTable',
      'itemXrefs',
      'monitoredObjects',
      'objects',
      'references',
      'release',
      'sceneXrefs',
      'skinBones',
    ]);
  });

  it('reads a material library and a character file', async () => {
    const library = await facts(
      'compressed-saves/2009/MZP Installer/scripts/CGsoldier/functions/backup.mat',
    );
    expect(library.contents.materials.map((material) => material.kind)).toEqual(['MATERIAL']);
    const character = await facts('modified_3ds-Max/scenes/modeling/mymodel/Box.chr');
    expect(character.contents.objects.map((object) => object.name)).toContain('Box001');
  });

  it('lets the flags rule a file that only an XRef scene holds', async () => {
    const { assets } = await facts('RespiteAssets/scenes/facility1.max');
    expect(assets.map((asset) => asset.onlyXRefScenes)).toEqual([true, false]);
  });

  it('tells settings and leftovers from real uses', async () => {
    const places = async (path: string) =>
      (await facts(path)).contents.assetUses.map((use) => use.place);
    expect(await places('Scripts/test.max')).toContain('SETTINGS');
    expect(await places('Learn/scenes/House2.max')).toContain('NOTHING');
    expect(await places('C307-Project/animations/scene14-21.max')).toContain('MATERIAL_EDITOR');
  });

  it('reads a German scene: container, totals and renderer', async () => {
    const { contents } = await facts('FroggerRevolution/03-Scenes/vorlaeufig_Beleuchtung.max');
    expect(contents.containers).toMatchObject([
      { contents: { length: 88 }, definitions: [], alternates: [], currentAlternateIndex: null },
    ]);
    expect(contents.totals?.total).toBe(contents.objects.length);
    expect(contents.classes[contents.renderer!].category).toBe('RENDERER');
  });

  it('lists script controllers', async () => {
    const { contents } = await facts('C307-Project/animations/scene14-21.max');
    expect(contents.scripts).toContainEqual(
      expect.objectContaining({ kind: 'CONTROLLER', text: expect.stringContaining('at time') }),
    );
  });

  it('gives the thumbnail as a PNG', () => {
    const png = readThumbnail(`${corpusFolder}/RespiteAssets/scenes/facility1.max`);
    expect(decode(png!)).toMatchObject({ width: 128, height: 70, channels: 3 });
  });
});
