import { decode } from 'fast-png';
import { expect, it } from 'vitest';
import { readScene } from '../../../src/formats/scene/read-scene.ts';
import { readThumbnail } from '../../../src/formats/scene/thumbnail.ts';
import { corpusFolder, describeCorpus } from '../../support/corpus.ts';
import { factsOf } from './support.ts';

const facts = async (path: string) => factsOf(await readScene(`${corpusFolder}/${path}`));

describeCorpus('real scenes', () => {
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
