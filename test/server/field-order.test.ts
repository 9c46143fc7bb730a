import { expect, it } from 'vitest';
import { openSqliteStore } from '../../src/graph/store/sqlite/open.ts';
import { libraryOn } from '../support/library.ts';
import { testServer } from '../support/server.ts';
import { tempFolder } from '../support/temp.ts';

it('answers with fields in the order of the query, whichever finishes first', async () => {
  const server = await testServer(libraryOn(await openSqliteStore(':memory:'), tempFolder()));
  const { data } = await server.post(
    '{ summary { caveats { code } } folders { path } __typename }',
  );
  expect(Object.keys(data)).toEqual(['summary', 'folders', '__typename']);
});
