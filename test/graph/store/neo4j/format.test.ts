import { beforeEach, expect, it, onTestFinished } from 'vitest';
import { add } from '../../../../src/graph/query/change.ts';
import { FORMAT_VERSION } from '../../../../src/graph/store/format.ts';
import { File } from '../../../../src/graph/model/files.ts';
import { kinds } from '../../../../src/graph/model/index.ts';
import { openNeo4jStore, type Neo4jOptions } from '../../../../src/graph/store/neo4j/open.ts';
import { file } from '../../fixtures.ts';
import {
  cypher,
  describeNeo4j,
  emptyNeo4jStore,
  neo4jUrl,
  wipeNeo4j,
} from '../../../support/neo4j.ts';

const GROW = 'MATCH (file:File:Scenetrace) SET file.size = file.size + 1';

const nextFormat = (...steps: string[]) => ({
  format: { version: FORMAT_VERSION + 1, kinds, migrations: { [FORMAT_VERSION]: steps } },
});

async function sizes(options?: Neo4jOptions) {
  const store = await openNeo4jStore(neo4jUrl(), options);
  const rows = await store.find(File);
  await store.close();
  return rows.map((row) => row.size);
}

const everything = () =>
  cypher('MATCH (n) RETURN labels(n) AS labels, properties(n) AS fields ORDER BY elementId(n)');

describeNeo4j('the format of a Neo4j store', () => {
  beforeEach(async () => {
    const store = await emptyNeo4jStore();
    await store.write([add(File, [file('a.png')])]);
    await store.close();
  });

  it('is migrated once by several processes, and then refused untouched as too new', async () => {
    const next = nextFormat(GROW);
    expect(await Promise.all([sizes(next), sizes(next), sizes(next)])).toEqual([[11], [11], [11]]);

    const before = await everything();
    await expect(sizes()).rejects.toMatchObject({ code: 'STORE_TOO_NEW' });
    expect(await everything()).toEqual(before);
  });

  it('stays as it was when a migration fails', async () => {
    await expect(sizes(nextFormat(GROW, 'nonsense'))).rejects.toThrow('Invalid input');
    expect(await sizes()).toEqual([10]);
  });

  it('stops an older process from writing after a migration', async () => {
    const older = await openNeo4jStore(neo4jUrl());
    onTestFinished(() => older.close());
    await sizes(nextFormat(GROW));
    await expect(older.write([add(File, [file('b.png')])])).rejects.toMatchObject({
      code: 'STORE_TOO_NEW',
    });
    expect(await sizes(nextFormat(GROW))).toEqual([11]);
  });

  it('gets back an index that was dropped', async () => {
    await cypher('DROP INDEX scenetrace_File_nameKey');
    await sizes();
    expect(
      await cypher(
        "SHOW INDEXES YIELD name, state WHERE name = 'scenetrace_File_nameKey' RETURN state",
      ),
    ).toEqual([{ state: 'ONLINE' }]);
  });

  it('is not set up where another program uses one of its labels', async () => {
    await wipeNeo4j();
    await cypher('CREATE (:Folder:TestForeign)');
    onTestFinished(async () => void (await cypher('MATCH (n:TestForeign) DELETE n')));
    const before = await everything();
    await expect(sizes()).rejects.toMatchObject({
      code: 'STORE_INVALID',
      message: expect.stringContaining(':Folder'),
    });
    expect(await everything()).toEqual(before);
  });
});
