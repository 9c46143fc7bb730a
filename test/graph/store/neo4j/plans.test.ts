import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { add, remove } from '../../../../src/graph/query/change.ts';
import { DependsOn, File, Problem } from '../../../../src/graph/model/files.ts';
import { timed } from '../../../../src/graph/store/neo4j/meta.ts';
import { MOST_STARTS, reachStatement } from '../../../../src/graph/store/neo4j/reach.ts';
import { countStatement, findStatement } from '../../../../src/graph/store/neo4j/reads.ts';
import type { Cypher } from '../../../../src/graph/store/neo4j/statement.ts';
import { through } from '../../../../src/graph/query/query.ts';
import type { GraphStore } from '../../../../src/graph/store/store.ts';
import { traversal } from '../../../../src/graph/traversal/rules.ts';
import { linked, related } from '../../../../src/graph/query/where.ts';
import { edgeRows, file, idOf, writeGraph, type EdgeSpec } from '../../fixtures.ts';
import { cypherResult, describeNeo4j, emptyNeo4jStore } from '../../../support/neo4j.ts';
import { testStore } from '../../../support/stores.ts';

const SCENES = 2000;

async function profile({ text, parameters }: Cypher) {
  const steps = (step: any): any[] => [step, ...step.children.flatMap(steps)];
  const all = steps((await cypherResult(`PROFILE ${timed(text)}`, parameters)).summary.profile);
  return {
    hits: all.reduce((sum, step) => sum + step.dbHits, 0),
    expansions: all.map((step) => step.operatorType).filter((name) => name.startsWith('VarLength')),
  };
}

describeNeo4j('query plans', () => {
  let store: GraphStore;
  beforeAll(async () => {
    store = await emptyNeo4jStore();
    const numbers = [...Array(SCENES).keys()];
    await store.write([
      add(
        File,
        numbers.flatMap((n) => [file(`s${n}.max`, { folderId: 'many' }), file(`t${n}.png`)]),
      ),
      add(File, [file('alone.png', { folderId: 'one' })]),
      add(DependsOn, edgeRows(numbers.map((n) => [`s${n}.max`, `t${n}.png`]))),
      add(
        Problem,
        numbers.map((n) => ({
          id: `p${n}`,
          fileId: idOf(`s${n}.max`),
          stage: 'READ',
          position: 0,
          code: `C${n}`,
          message: '',
        })),
      ),
    ]);
  });
  afterAll(() => store.close());

  const keys = [idOf('s7.max'), idOf('t7.png')];
  it.each<[string, Cypher]>([
    ['a link', findStatement(Problem, {}, { by: 'fileId', keys })],
    ["an edge's end", countStatement(DependsOn, { toId: { in: keys } })],
    ['another kind', findStatement(File, {}, { by: through(DependsOn, 'toId', 'fromId'), keys })],
    [
      'a related row',
      findStatement(File, { where: { has: related(Problem, 'fileId', { code: 'C7' }) } }),
    ],
    [
      'a linked row',
      countStatement(DependsOn, { has: linked('toId', File, { nameKey: 't7.png' }) }),
    ],
    ["an index's first field", countStatement(File, { folderId: 'one' })],
    [
      'the better index',
      countStatement(File, { folderId: 'many' }, { by: 'nameKey', keys: ['s7.max'] }),
    ],
    [
      "an index's order",
      findStatement(File, { where: { kind: 'SCENE' }, order: ['path'], limit: 5 }),
    ],
    ["a glob's prefix", countStatement(File, { nameKey: { glob: 't777*' } })],
  ])('finds rows by %s without a scan', async (_name, statement) => {
    expect((await profile(statement)).hits).toBeLessThan(SCENES / 4);
  });

  it.each(['dependents', 'dependencies'] as const)(
    'prunes the search for %s',
    async (direction) => {
      for (const [ids, options] of [
        [keys.slice(1), {}],
        [keys, { activeOnly: true, maxDepth: 9 }],
      ] as const) {
        const query = { ...traversal(direction, options), limit: 10 };
        const { hits, expansions } = await profile(reachStatement([[0, [...ids]]], query));
        expect(expansions).toEqual([expect.stringContaining('Pruning,BFS')]);
        expect(hits).toBeLessThan(SCENES / 4);
      }
    },
  );
});

describeNeo4j('searches from several starts', () => {
  it('gives the answers of SQLite, from few starts and from many', async () => {
    const stores = [await testStore(), await testStore({ name: 'neo4j', create: emptyNeo4jStore })];
    const names = Array.from({ length: MOST_STARTS + 5 }, (_, n) => `s${n}.max`);
    const name = fc.constantFrom(...names);
    const rarely = fc.constantFrom(false, false, true);
    const edge = fc.tuple(name, name, fc.record({ overlay: rarely, disabled: rarely }));
    const sets = fc.tuple(
      fc.array(name, { maxLength: 1 }),
      fc.array(name, { minLength: 2, maxLength: 4 }),
      fc.subarray(names, { minLength: MOST_STARTS + 1 }),
    );
    const options = fc.constantFrom({}, { activeOnly: true, maxDepth: 2 }, { maxDepth: 0 });
    const after = fc.constantFrom(undefined, { depth: 1, path: '/p/s3.max' });

    await fc.assert(
      fc.asyncProperty(
        fc.array(edge, { maxLength: 24, size: 'max' }),
        sets,
        options,
        after,
        async (edges, sets, options, after) => {
          const starts = sets.map((set) => set.map(idOf));
          const answers = stores.map(async (store) => {
            await store.write([remove(DependsOn, {}), remove(File, {})]);
            await writeGraph(store, edges as EdgeSpec[]);
            const page = { limit: 6, after, withBytes: true, where: { not: { name: 's1.max' } } };
            return [
              await store.reach(starts, { ...traversal('dependents', options), ...page }),
              await store.reach(starts, { ...traversal('dependencies', options), ...page }),
            ];
          });
          const [sqlite, neo4j] = await Promise.all(answers);
          expect(neo4j).toEqual(sqlite);
        },
      ),
      { seed: 20261220, numRuns: 40 },
    );
  });
});
