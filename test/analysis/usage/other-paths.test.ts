import { expect, it } from 'vitest';
import { usersByOtherPaths } from '../../../src/analysis/usage/other-paths.ts';
import { fileRow } from '../../../src/graph/model/file-rows.ts';
import { File } from '../../../src/graph/model/files.ts';
import { update } from '../../../src/graph/query/change.ts';
import { indexedLibrary } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { uses } from '../../support/users.ts';

describeStores('a used file on another drive or share', (engine) => {
  it('may be the same file if its folders, size and time are', async () => {
    const { store } = await indexedLibrary(engine, { 'a.max': uses('w.jpg'), 'w.jpg': 'wood' });
    const [path, facts] = ['//nas/art/job/w.jpg', { size: 4, modifiedMs: 7 }];
    await store.write([update(File, { nameKey: 'w.jpg' }, { path, pathKey: path, ...facts })]);
    const row = (at: string, other = {}) => fileRow(at, { ...facts, twin: false, ...other });
    const evidence = await usersByOtherPaths(store)([
      row('//nas.example.com/art/job/w.jpg'),
      row('D:/shared/art/Job/W.JPG'),
      row('J:/w.jpg'),
      row('D:/other/w.jpg'),
      row('//nas/art/old/job/w.jpg'),
      row('D:/job/w.jpg', { size: 5 }),
      row('D:/job/w.jpg', { modifiedMs: 8 }),
    ]);
    expect(evidence.map(({ length }) => length)).toEqual([1, 1, 1, 0, 0, 0, 0]);
    expect(evidence[0][0].description).toContain(`a.max uses ${path}, which may be this file`);
  });
});
