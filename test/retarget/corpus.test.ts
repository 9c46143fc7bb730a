import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { Reference } from '../../src/graph/model/references.ts';
import { corpusFolder, describeCorpus, expectedScenes } from '../support/corpus.ts';
import { libraryOn } from '../support/library.ts';
import { testStore } from '../support/stores.ts';
import { tempFolder } from '../support/temp.ts';
import { apply, plan, snapshot, undo } from './helpers.ts';
import { hasOlefile, readWithOlefile } from './olefile.ts';

const PATHS = {
  'much longer': `\\\\server\\share\\${'a rather long folder name\\'.repeat(90)}texture.jpg`,
  'much shorter': 'a',
  'non-Latin': 'P:\\текстуры\\木材\\خشب\\𠮷田.jpg',
};

describeCorpus('retargeting real scenes', () => {
  it.skipIf(!hasOlefile)(
    'gives each table new paths, changes nothing else, and undoes it',
    async () => {
      const names = Object.keys(expectedScenes).filter(
        (name) => expectedScenes[name].hasAssetTable,
      );
      const folder = tempFolder(
        Object.fromEntries(names.map((name) => [name, readFileSync(`${corpusFolder}/${name}`)])),
      );
      const library = libraryOn(await testStore(), folder);
      onTestFinished(() => library.indexer.close());
      await library.index();
      const files = names.map((name) => `${folder}/${name}`);
      const original = readWithOlefile(files);
      const inTables = await library.store.find(Reference, { where: { origin: 'ASSET_TABLE' } });
      const references = inTables.map(({ id }) => id);
      expect(references).toHaveLength(
        names.flatMap((name) => expectedScenes[name].references ?? []).length,
      );

      // One on top of the other, so that tables grow, shrink and grow again.
      const history = [];
      for (const to of Object.values(PATHS)) {
        const before = snapshot(folder);
        const applied = await apply(library, await plan(library, { setPath: { references, to } }));
        expect(applied.changes.filter(({ outcome }: any) => outcome !== 'DONE')).toEqual([]);
        expect(readWithOlefile(files)).toEqual(
          original.map(({ paths, rest }) => ({ paths: paths!.map(() => to), rest })),
        );
        expect(await library.store.count(Reference, { storedPath: to })).toBe(references.length);
        history.unshift({ applied, before });
      }
      for (const { applied, before } of history) {
        expect((await undo(library, applied)).state).toBe('UNDONE');
        expect(snapshot(folder)).toEqual(before);
      }
    },
  );
});
