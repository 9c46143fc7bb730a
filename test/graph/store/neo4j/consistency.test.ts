import { expect, it, onTestFinished } from 'vitest';
import { add, expectCount, remove, update } from '../../../../src/graph/query/change.ts';
import { DependsOn, File } from '../../../../src/graph/model/files.ts';
import { openStore } from '../../../../src/graph/store/open.ts';
import { traversal } from '../../../../src/graph/traversal/rules.ts';
import { edgeRows, file, idOf, writeGraph, type EdgeSpec } from '../../fixtures.ts';
import { breakingProxy } from '../../../support/neo4j-proxy.ts';
import { cypher, describeNeo4j, neo4jUrl, wipeNeo4j } from '../../../support/neo4j.ts';

async function opened(url = neo4jUrl()) {
  const store = await openStore(url);
  onTestFinished(() => store.close());
  return store;
}

describeNeo4j('processes that share one Neo4j', () => {
  it('let exactly one guarded write through', async () => {
    await wipeNeo4j();
    const stores = await Promise.all([opened(), opened(), opened(), opened()]);
    const results = await Promise.allSettled(
      stores.map((store, n) => store.write([expectCount(File, {}, 0), add(File, [file(`${n}`)])])),
    );
    const codes = results.map((result) =>
      result.status === 'rejected' ? result.reason.code : 'OK',
    );
    expect(codes.sort()).toEqual(['CONFLICT', 'CONFLICT', 'CONFLICT', 'OK']);
  });

  it('never read half of a write', async () => {
    await wipeNeo4j();
    const [writer, reader] = [await opened(), await opened()];
    const edges = Array.from({ length: 1500 }, (_, n): EdgeSpec => [`s${n}.max`, 't.png']);
    await writeGraph(writer, edges);

    let writing = true;
    const seen = new Set<string>();
    const watch = async (read: () => Promise<string>) => {
      while (writing) seen.add(await read());
    };
    const query = { ...traversal('dependents'), limit: 0 };
    const watchers = [
      watch(async () => `${(await reader.reach([[idOf('t.png')]], query))[0]!.total} users`),
      watch(async () => `${(await reader.group(File, { by: ['size'] })).length} size`),
    ];
    for (let size = 0; size < 15; size++) {
      await writer.write([
        remove(DependsOn, {}),
        update(File, {}, { size }),
        add(DependsOn, edgeRows(edges)),
      ]);
    }
    writing = false;
    await Promise.all(watchers);
    expect([...seen].sort()).toEqual(['1 size', '1500 users']);
  });

  it('go on reading after a writer died in its commit', async () => {
    await wipeNeo4j();
    const store = await opened();
    await cypher('MATCH (clock:ScenetraceClock) SET clock.begun = clock.begun + 1');
    expect(await Promise.all([store.count(File), store.count(DependsOn)])).toEqual([0, 0]);
    expect(await cypher('MATCH (c:ScenetraceClock) RETURN c.begun = c.ended AS settled')).toEqual([
      { settled: true },
    ]);
  });

  it.each(['commit', 'answer'] as const)('write once when the %s is lost', async (lost) => {
    await wipeNeo4j();
    const proxy = await breakingProxy(neo4jUrl());
    const store = await opened(proxy.url);
    await store.write([add(File, [file('a.max'), file('t.png')])]);

    proxy.breakAt('DEPENDS_ON', lost);
    await store.write([
      expectCount(DependsOn, {}, 0),
      add(DependsOn, edgeRows([['a.max', 't.png']])),
    ]);
    expect(proxy.hasBroken()).toBe(true);
    expect(await store.count(DependsOn)).toBe(1);
  });
});
