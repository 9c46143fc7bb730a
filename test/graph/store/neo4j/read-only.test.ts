import { readdirSync } from 'node:fs';
import { beforeEach, expect, it, onTestFinished } from 'vitest';
import { buildScene } from '../../../../examples/sample/builder/index.ts';
import { createClient } from '../../../../src/client/index.ts';
import { File } from '../../../../src/graph/model/files.ts';
import { kinds } from '../../../../src/graph/model/index.ts';
import { add, update } from '../../../../src/graph/query/change.ts';
import { FORMAT_VERSION } from '../../../../src/graph/store/format.ts';
import { addressOf } from '../../../../src/graph/store/neo4j/address.ts';
import { Connection } from '../../../../src/graph/store/neo4j/connection.ts';
import { openNeo4jStore, type Neo4jOptions } from '../../../../src/graph/store/neo4j/open.ts';
import { Reader } from '../../../../src/graph/store/neo4j/reader.ts';
import { countStatement } from '../../../../src/graph/store/neo4j/reads.ts';
import type { GraphStore } from '../../../../src/graph/store/store.ts';
import { runHere } from '../../../support/cli-in-process.ts';
import { libraryOn } from '../../../support/library.ts';
import { readOnlyProxy } from '../../../support/neo4j-read-only.ts';
import {
  cypher,
  describeNeo4j,
  emptyNeo4jStore,
  neo4jUrl,
  wipeNeo4j,
} from '../../../support/neo4j.ts';
import { testServer } from '../../../support/server.ts';
import { tempFolder } from '../../../support/temp.ts';
import { file } from '../../fixtures.ts';

const DIE_IN_COMMIT = 'MATCH (clock:ScenetraceClock) SET clock.begun = clock.begun + 1';

describeNeo4j('a Neo4j user that may only read', () => {
  let writer: GraphStore, proxy: Awaited<ReturnType<typeof readOnlyProxy>>;
  beforeEach(async () => {
    writer = await emptyNeo4jStore();
    proxy = await readOnlyProxy(neo4jUrl());
    return () => writer.close();
  });

  async function opened(options?: Neo4jOptions) {
    const store = await openNeo4jStore(proxy.url, options);
    onTestFinished(() => store.close());
    return store;
  }

  it('is enough for a server and for commands that ask, and gets a clear error for a change', async () => {
    const files = { 'a.max': buildScene({ bitmaps: ['a.png'] }), 'a.png': 'x', 'b.png': 'x' };
    const library = libraryOn(writer, tempFolder(files));
    onTestFinished(() => library.indexer.close());
    await library.index();
    const { planMove } = await library.query(
      'mutation ($input: MoveInput!) { planMove(input: $input) { id } }',
      { input: { from: `${library.folder}/a.png`, to: `${library.folder}/c.png` } },
    );

    const server = await testServer(libraryOn(await opened(), library.folder), {
      allowWrites: true,
    });
    const { changeCursor } = await server.query('{ changeCursor }');
    await library.query('mutation { checkOut(path: "b.png") { user } }');
    const events = createClient(server).subscribe(
      `subscription { graphChanged(after: "${changeCursor}") { checkOuts { totalCount } } }`,
    );
    expect((await events.next()).value).toEqual({ graphChanged: { checkOuts: { totalCount: 1 } } });
    await events.return(undefined);
    for (const path of ['/ready', '/metrics']) expect((await server.get(path)).status).toBe(200);
    for (const way of [
      ['--server', server.url],
      ['--store', proxy.url],
    ]) {
      expect((await runHere(['uses', 'a.png', ...way])).stdout).toContain('Used by 1 file.');
      expect(await runHere(['check', `${library.folder}/a.max`, ...way])).toMatchObject({
        code: 0,
      });
    }
    expect(proxy.refusals()).toBe(0);

    // It would like to keep its hashes.
    expect((await server.query('{ duplicates { totalCount } }')).duplicates.totalCount).toBe(1);
    for (const change of [
      'checkOut(path: "a.max") { user }',
      'reindex(path: "a.max") { id }',
      `applyRetarget(id: "${planMove.id}") { id }`,
    ]) {
      expect((await server.post(`mutation { ${change} }`)).errors).toMatchObject([
        {
          message: expect.stringContaining('a user that may write'),
          extensions: { code: 'STORE_ACCESS_DENIED' },
        },
      ]);
    }
    expect(readdirSync(library.folder).sort()).toEqual(Object.keys(files));
  });

  it('is told what keeps it from opening a store', async () => {
    const format = (version: number) => ({ version, kinds, migrations: { [FORMAT_VERSION]: [] } });
    await expect(opened({ format: format(FORMAT_VERSION + 1) })).rejects.toThrow(
      /must be migrated.*as a user that may/,
    );
    await expect(opened({ format: format(FORMAT_VERSION - 1) })).rejects.toMatchObject({
      code: 'STORE_TOO_NEW',
    });
    await cypher('DROP INDEX scenetrace_File_nameKey');
    await expect(opened()).rejects.toThrow('lacks some indexes');
    await (await openNeo4jStore(neo4jUrl())).close();
    await wipeNeo4j();
    await expect(opened()).rejects.toThrow('no store yet');
  });

  it('reads on after a writer died in its commit, and asks for the lock only once', async () => {
    await writer.write([add(File, [file('a.png')])]);
    await cypher(DIE_IN_COMMIT);
    const store = await opened();
    expect([await store.count(File), await store.count(File)]).toEqual([1, 1]);
    expect(proxy.refusals()).toBe(1);
  });

  it.each([
    ['that the clock shows', () => writer.write([update(File, {}, { size: 1 })])],
    ['while the clock is stuck', () => cypher('MATCH (file:File) SET file.size = file.size + 1')],
  ])('fails clearly if each try meets a commit %s', async (_, commit) => {
    await writer.write([add(File, [file('a.png')])]);
    await cypher(DIE_IN_COMMIT);
    const connection = new Connection(addressOf(proxy.url, process.env));
    onTestFinished(() => connection.close());
    const reading = new Reader(connection, 0).readTogether(async (read) => {
      await read(countStatement(File));
      await commit();
      return read(countStatement(File));
    });
    await expect(reading).rejects.toMatchObject({
      code: 'STORE_UNAVAILABLE',
      message: expect.stringContaining('may only read'),
    });
  });
});
