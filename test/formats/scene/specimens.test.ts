import { expect, it } from 'vitest';
import { readScene } from '../../../src/formats/scene/read-scene.ts';
import { describeSpecimens, specimensFolder } from '../../support/specimens.ts';
import { factsOf } from './support.ts';

const facts = async (path: string) => factsOf(await readScene(`${specimensFolder}/${path}`));

describeSpecimens('specimens', () => {
  it('mentions a cache that a plug-in keeps in a string', async () => {
    const { mentions } = await facts('inline/alembic-in-a-string.max');
    expect(mentions).toContainEqual({
      text: '${FABRIC_DIR}/Resources/frog.abc',
      source: 'PARAMETER',
    });
  });

  it('mentions the files that a shader numbers, and nothing in its comments', async () => {
    const { mentions } = await facts('numbered/Scenes/OSL_NumberedFrame.max');
    expect(mentions.filter(({ source }) => source === 'SHADER').map(({ text }) => text)).toEqual([
      '..\\Textures\\numberedFrames\\NumberedFileName<frame>.jpg',
      'uv-grid.png',
    ]);
  });

  it.each(['inline/osl-2023.max', 'numbered/Scenes/OSL_NumberedFrame.max'])(
    '%s loads without its shader file',
    async (path) => {
      const { assets } = await facts(path);
      expect(assets.filter(({ isOptional }) => isOptional)).toMatchObject([
        { storedPath: expect.stringMatching(/\.osl$/) },
      ]);
    },
  );

  it("tells Video Post's inputs from its output", async () => {
    const { assets } = await facts('inline/video-post-max8.max');
    expect(
      assets
        .filter(({ storedPath }) => storedPath.includes('fiji'))
        .map(({ isOutput }) => isOutput),
    ).toEqual([false, false, true]);
  });

  it("takes V-Ray's log for an output", async () => {
    const { assets } = await facts('corona-proxy.max');
    expect(assets.at(-1)).toMatchObject({ storedPath: 'c:\\VRayLog.txt', isOutput: true });
  });

  it.each(['eight-bit', 'utf-16'])('reads the text of %s callbacks', async (name) => {
    const { contents } = await facts(`callbacks/${name}.max`);
    expect(
      contents.scripts.filter(({ kind }) => kind === 'CALLBACK').map(({ text }) => text),
    ).toEqual(['global RPMstartR =timestamp()', 'global RPMendR =timestamp()']);
  });
});
