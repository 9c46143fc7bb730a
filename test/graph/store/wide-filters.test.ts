import { expect, it } from 'vitest';
import { File } from '../../../src/graph/model/files.ts';
import { sqlite } from '../../retarget/helpers.ts';
import { indexedLibrary } from '../../support/library.ts';

it('takes more alternatives than an expression of SQLite has levels', async () => {
  const { store } = await indexedLibrary(sqlite, { '7.png': '', 'other.png': '' });
  const or = Array.from({ length: 1200 }, (_, n) => ({ name: `${n}.png` }));
  expect(await store.count(File, { or })).toBe(1);
});
