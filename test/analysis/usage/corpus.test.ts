import { expect, it, onTestFinished } from 'vitest';
import { caveatsIn, filesNamed } from '../../support/answers.ts';
import { corpusFolder, describeCorpus } from '../../support/corpus.ts';
import { libraryOn } from '../../support/library.ts';
import { describeSpecimens, specimensFolder } from '../../support/specimens.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder } from '../../support/temp.ts';

const NEW = ['maps/brand_new.png', 'textures/brand_new.jpg', 'sceneassets/images/brand_new.exr'];

describeCorpus('beside the corpus', () =>
  describeSpecimens('and the specimens', () =>
    describeStores('a texture', (engine) => {
      it('is not used when nothing names it, and is in use when a shader builds its name', async () => {
        const library = libraryOn(await engine.create(), tempFolder(filesNamed(...NEW)));
        onTestFinished(() => library.close());
        for (const folder of [corpusFolder, specimensFolder, library.folder])
          await library.indexer.index(folder);

        const { fresh, numbered } = await library.query(`{
          fresh: assets(name: "brand_new.*") { nodes { verdict evidence { nodes { description } } } }
          numbered: assets(name: "NumberedFileName000?.jpg", exists: true) { nodes { verdict } }
        }`);
        expect(await caveatsIn(library)).toEqual([]);
        expect(fresh.nodes).toEqual(
          NEW.map(() => ({ verdict: 'NOT_USED', evidence: { nodes: [] } })),
        );
        expect(numbered.nodes).toEqual(
          Array(5).fill({ verdict: expect.stringMatching(/^(POSSIBLY_)?USED$/) }),
        );
      });
    }),
  ),
);
