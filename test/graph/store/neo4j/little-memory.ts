import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { buildScene } from '../../../../examples/sample/builder/index.ts';
import { exportStore } from '../../../../src/graph/backup/export.ts';
import { importStore } from '../../../../src/graph/backup/import.ts';
import { SceneObject } from '../../../../src/graph/model/contents/objects.ts';
import { SceneClass } from '../../../../src/graph/model/contents/plugins.ts';
import { File } from '../../../../src/graph/model/files.ts';
import { openStore } from '../../../../src/graph/store/open.ts';
import { caveatsIn, filesNamed, sceneWith, verdictsIn } from '../../../support/answers.ts';
import { libraryOn, type Library } from '../../../support/library.ts';
import { tempFolder, writeFiles } from '../../../support/temp.ts';

export const LITTLE_MEMORY = { 'dbms.memory.transaction.total.max': '64m' };
const OBJECTS = 20_000;

/** For a server with `LITTLE_MEMORY`. It is part of another file's suite, as a start is costly. */
export function describeLittleMemory(url: () => string, password: string): void {
  describe('and scenes that are too large for its transactions', { timeout: 300_000 }, () => {
    let [library, backup] = [undefined as unknown as Library, ''];
    let large: Uint8Array;
    const states = async () => {
      const { scenes } = await library.query(
        '{ scenes { nodes { name problems { code } objects { totalCount } } } }',
      );
      return scenes.nodes.map(({ name, problems, objects }: any) =>
        [name, objects.totalCount, ...problems.map(({ code }: any) => code)].join(' '),
      );
    };

    beforeAll(async () => {
      vi.stubEnv('NEO4J_PASSWORD', password);
      // The parent comes last, so it must be moved ahead of its children.
      const objects = Array.from({ length: OBJECTS - 2 }, (_, n) => ({
        name: `Rock${n}`,
        parent: 'Pile',
      }));
      large = buildScene({
        bitmaps: ['used.png'],
        objects: [...objects, { name: 'Pile', strings: ['named.png'] }],
      });
      const folder = tempFolder({
        'large.max': large,
        ...filesNamed('used.png', 'named.png', 'spare.png'),
      });
      const source = libraryOn(await openStore(`${tempFolder()}/store.db`), folder);
      await source.index();
      await exportStore(source.store.location, (backup = `${tempFolder()}/store.gz`));
      await source.close();
      library = libraryOn(await openStore(url()), folder);
    });
    afterAll(async () => {
      vi.unstubAllEnvs();
      await library.close();
    });

    it('imports and exports one whole', async () => {
      await importStore(url(), backup);
      expect(await states()).toEqual([`large.max ${OBJECTS}`]);
      const { rows } = await exportStore(url(), `${tempFolder()}/again.gz`);
      expect(rows.SceneObject).toBe(OBJECTS);
    });

    it('reads one again, keeps what verdicts need, and stores the rest of its batch', async () => {
      writeFiles(library.folder, {
        'a.max': sceneWith('used.png'),
        'z.max': sceneWith('used.png'),
      });
      await library.index({ force: true });
      expect(await states()).toEqual(['a.max 1', 'large.max 0 CONTENTS_NOT_STORED', 'z.max 1']);
      expect(await library.impact('used.png')).toEqual(['1 a.max', '1 large.max', '1 z.max']);
      expect(await caveatsIn(library)).toEqual([]);
      expect(await verdictsIn(library)).toEqual({
        'used.png': 'USED',
        'named.png': expect.not.stringMatching(/USED/),
        'spare.png': 'NOT_USED',
      });
    });

    it('forgets one that is stored', async () => {
      await importStore(url(), backup, { replace: true });
      await library.indexer.forget(library.folder);
      const { store } = library;
      expect([
        await store.count(File),
        await store.count(SceneObject),
        await store.count(SceneClass),
      ]).toEqual([0, 0, 0]);
    });
  });
}
