import { expect, it, onTestFinished } from 'vitest';
import { add, put, remove, update } from '../../../../src/graph/query/change.ts';
import { FORMAT_VERSION } from '../../../../src/graph/store/format.ts';
import { bytes, defineNode, float, link, optional } from '../../../../src/graph/query/kind.ts';
import { CheckOut } from '../../../../src/graph/model/check-outs.ts';
import { DependsOn, File, Problem } from '../../../../src/graph/model/files.ts';
import { kinds } from '../../../../src/graph/model/index.ts';
import type { Neo4jOptions } from '../../../../src/graph/store/neo4j/open.ts';
import { MAX_INDEXED_BYTES } from '../../../../src/graph/store/neo4j/values.ts';
import { traversal } from '../../../../src/graph/traversal/rules.ts';
import { linked, related } from '../../../../src/graph/query/where.ts';
import { edgeRows, file, idOf, writeGraph } from '../../fixtures.ts';
import { cypher, describeNeo4j, emptyNeo4jStore } from '../../../support/neo4j.ts';

const problem = (name: string) =>
  ({ id: 'p', fileId: idOf(name), stage: 'READ', position: 0, code: 'X', message: 'm' }) as const;

async function emptyStore(options?: Neo4jOptions) {
  const store = await emptyNeo4jStore(options);
  onTestFinished(() => store.close());
  return store;
}

describeNeo4j('the graph in Neo4j', () => {
  it('has labels, typed relationships and integers in plain Cypher', async () => {
    const store = await emptyStore();
    await writeGraph(store, [['a.max', 't.png', { overlay: true }]]);
    await store.write([add(Problem, [problem('a.max')])]);
    expect(
      await cypher(`MATCH (p:Problem)<-[:HAS_PROBLEM]-(s:File:Scene)-[d:DEPENDS_ON]->(a:File:Asset)
        RETURN s.name AS scene, a.size AS size, d.nested AS nested, p.code AS code`),
    ).toEqual([{ scene: 'a.max', size: 10n, nested: false, code: 'X' }]);
  });

  it('moves labels and relationships with the fields that they stand for', async () => {
    const store = await emptyStore();
    await store.write([
      add(File, [file('a.mat'), file('b.mat')]),
      add(Problem, [problem('a.mat')]),
    ]);
    await store.write([
      update(File, { name: 'a.mat' }, { kind: 'ASSET' }),
      put(File, [file('b.mat', { kind: 'ASSET' })]),
      put(Problem, [problem('b.mat')]),
    ]);
    expect(
      await cypher(`MATCH (f:File:Asset) RETURN f.name AS name, f:Scene AS scene,
        COUNT { (f)-[:HAS_PROBLEM]->() } AS problems ORDER BY name`),
    ).toEqual([
      { name: 'a.mat', scene: false, problems: 0n },
      { name: 'b.mat', scene: false, problems: 1n },
    ]);
  });

  it('joins a check-out to its file whenever that is there', async () => {
    const store = await emptyStore();
    const held = { id: 'c', fileId: idOf('a.max'), path: '', user: '', comment: null, sinceMs: 1 };
    const seen: unknown[] = [];
    for (const change of [
      add(CheckOut, [held]),
      put(File, [file('a.max')]),
      put(File, [file('a.max')]),
      remove(File, {}),
      add(File, [file('a.max')]),
    ]) {
      await store.write([change]);
      seen.push((await cypher('MATCH (:CheckOut)-[:LOCKS]->(f:File) RETURN f.name')).length);
    }
    expect(seen).toEqual([0, 1, 1, 0, 1]);
  });

  it('derives a new kind from its declaration: bytes, floats and links to its own kind', async () => {
    const Twig = defineNode('TestTwig', {
      parentId: optional(link('TestTwig', 'TEST_BEARS', 'in')),
      data: bytes(),
      weight: float(),
    });
    const format = { version: FORMAT_VERSION, kinds: [...kinds, Twig], migrations: {} };
    const store = await emptyStore({ format });
    onTestFinished(async () => void (await cypher('DROP CONSTRAINT scenetrace_TestTwig_id')));
    const twigs = [
      { id: 'leaf', parentId: 'root', data: Buffer.from([9, 0, 128, 255]).subarray(1), weight: 2 },
      { id: 'root', parentId: null, data: Buffer.alloc(0), weight: 0.5 },
    ];
    await store.write([add(Twig, twigs)]);

    expect(await store.find(Twig)).toEqual(twigs);
    expect(await cypher('MATCH (a)-[:TEST_BEARS]->(b) RETURN a.id AS a, b.weight AS b')).toEqual([
      { a: 'root', b: 2 },
    ]);
    expect(await store.find(Twig, { where: { has: related(Twig, 'parentId') } })).toEqual([
      twigs[1],
    ]);
    expect(await store.count(Twig, { has: linked('parentId', Twig, { weight: 0.5 }) })).toBe(1);
    await store.write([remove(Twig, {})]);
    expect(await store.count(Twig)).toBe(0);
  });

  it('refuses a write that would leave a link without its node', async () => {
    const store = await emptyStore();
    await writeGraph(store, [['a.max', 't.png']]);
    for (const [change, message] of [
      [add(Problem, [problem('none')]), 'not there'],
      [add(DependsOn, edgeRows([['a.max', 'none']])), 'not there'],
      [remove(File, { name: 't.png' }), 'still pointed at'],
    ] as const) {
      await expect(store.write([add(File, [file('new')]), change])).rejects.toThrow(message);
    }
    expect([await store.count(File), await store.count(DependsOn)]).toEqual([2, 1]);
  });

  it("neither reads nor changes another program's nodes", async () => {
    const store = await emptyStore();
    await writeGraph(store, [['a.max', 't.png']]);
    onTestFinished(async () => void (await cypher('MATCH (n:TestForeign) DETACH DELETE n')));
    await cypher(`MATCH (t:File {name: 't.png'})
      CREATE (t)<-[:DEPENDS_ON]-(:TestForeign:File {id: 'x', size: 1})-[:DEPENDS_ON]->(:TestForeign:Scene)`);

    expect([await store.count(File), await store.count(DependsOn)]).toEqual([2, 1]);
    const [page] = await store.reach([[idOf('t.png')]], { ...traversal('dependents'), limit: 9 });
    expect(page!.total).toBe(1);
    await store.write([update(File, {}, { size: 2 }), remove(DependsOn, {}), remove(File, {})]);
    expect(await cypher('MATCH (n:TestForeign)-->(:TestForeign) RETURN n.size AS size')).toEqual([
      { size: 1n },
    ]);
  });

  it('indexes text up to its limit, names longer text, and can be asked for any', async () => {
    const store = await emptyStore();
    const longest = '木'.repeat(MAX_INDEXED_BYTES / 4) + 'x'.repeat(MAX_INDEXED_BYTES / 4);
    await store.write([add(File, [file('a', { nameKey: longest, path: longest.slice(0, -5) })])]);
    await expect(
      store.write([add(File, [file('b', { nameKey: `${longest}x` })])]),
    ).rejects.toMatchObject({
      code: 'VALUE_TOO_LONG',
      message: expect.stringContaining('File.nameKey'),
    });
    const absurd = longest.repeat(20);
    expect(await store.countEach(File, 'nameKey', [longest, absurd])).toEqual([1, 0]);
    expect(await store.count(File, { or: [{ id: absurd }, { pathKey: { prefix: absurd } }] })).toBe(
      0,
    );
  });

  it('matches a glob of many stars without trying every split', async () => {
    const store = await emptyStore();
    await store.write([add(File, [file('a'.repeat(200)), file(`${'a'.repeat(200)}\nb`)])]);
    expect(await store.count(File, { name: { glob: `${'*a'.repeat(40)}*b` } })).toBe(1);
  });
});
