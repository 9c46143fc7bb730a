import { expect, it } from 'vitest';
import { sceneWith } from '../support/answers.ts';
import { indexedLibrary } from '../support/library.ts';
import { testServer } from '../support/server.ts';
import { describeStores } from '../support/stores.ts';

describeStores('a filter that can match nothing', (engine) => {
  it('is a warning in that response alone, with the known values', async () => {
    const library = await indexedLibrary(engine, { 'scenes/a.max': sceneWith('gone.png') });
    const { post } = await testServer(library);
    const ask = async (type: string, folder: string) => {
      const { text } = await post(`{
        references(type: "${type}", folder: "${folder}") { totalCount }
        scenes(folder: "${folder}") { totalCount }
      }`);
      return JSON.parse(text);
    };

    const { data, extensions } = await ask('Bitmpa', 'P:/scnes');
    expect(data.references.totalCount).toBe(0);
    expect(extensions.warnings.toSorted((a: any, b: any) => a.code.localeCompare(b.code))).toEqual([
      { code: 'UNKNOWN_FOLDER', message: expect.stringContaining(library.folder) },
      { code: 'UNKNOWN_TYPE', message: expect.stringContaining('Bitmap,') },
    ]);
    expect(await ask('BITMAP', 'P:/Scenes')).toEqual({
      data: { references: { totalCount: 1 }, scenes: { totalCount: 1 } },
    });
    expect(await ask('Sound', 'P:/scenes')).not.toHaveProperty('extensions');
  });
});
