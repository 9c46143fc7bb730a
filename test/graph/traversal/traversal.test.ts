import fc from 'fast-check';
import { expect, it } from 'vitest';
import { remove } from '../../../src/graph/query/change.ts';
import { DependsOn, File } from '../../../src/graph/model/files.ts';
import type { GraphStore, ReachQuery } from '../../../src/graph/store/store.ts';
import { shortestChains } from '../../../src/analysis/dependencies/chains.ts';
import { findCycles } from '../../../src/analysis/dependencies/cycles.ts';
import { traversal } from '../../../src/graph/traversal/rules.ts';
import { describeStores, testStore } from '../../support/stores.ts';
import { idOf, writeGraph, type EdgeSpec } from '../fixtures.ts';

const up = traversal('dependents');

async function reached(store: GraphStore, starts: string[], query: Partial<ReachQuery> = {}) {
  const [page] = await store.reach([starts.map(idOf)], { ...up, limit: 1000, ...query });
  return page!.items.map(({ file, depth }) => `${depth} ${file.name}`);
}

/** The plain model: what loads when `scene` is opened, by trying every chain. */
function loadedBy(edges: EdgeSpec[], scene: string, activeOnly: boolean, overlays = true) {
  const depths = new Map<string, number>();
  const visit = (at: string, chain: string[]) => {
    for (const [from, to, use] of edges) {
      if (from !== at || (activeOnly && use?.disabled)) continue;
      if (use?.overlay && (chain.length > 1 || !overlays)) continue;
      depths.set(to, Math.min(chain.length, depths.get(to) ?? Infinity));
      if (!chain.includes(to)) visit(to, [...chain, to]);
    }
  };
  visit(scene, [scene]);
  return depths;
}

describeStores('traversal', (engine) => {
  it('goes on past a scene that an overlay reached first and a plain xref later', async () => {
    const store = await testStore(engine);
    await writeGraph(store, [
      ['b.max', 'c.max', { overlay: true }],
      ['d.max', 'c.max'],
      ['b.max', 'd.max'],
      ['a.max', 'b.max'],
    ]);
    expect(await reached(store, ['c.max'])).toEqual(['1 b.max', '1 d.max', '3 a.max']);
  });

  it('lists one of several starts that uses another', async () => {
    const store = await testStore(engine);
    await writeGraph(store, [
      ['a/x.max', 'b/x.max'],
      ['top.max', 'a/x.max'],
    ]);
    expect(await reached(store, ['a/x.max', 'b/x.max'])).toEqual(['1 x.max', '1 top.max']);
  });

  it('pages, filters, counts and adds up sizes, for each start', async () => {
    const store = await testStore(engine);
    await writeGraph(store, [
      ['a.max', 'b.max'],
      ['a.max', 'u.png'],
      ['b.max', 't.png'],
      ['b.max', 's.png'],
    ]);
    const down = traversal('dependencies');
    expect(
      await reached(store, ['a.max'], { ...down, limit: 2, after: { depth: 1, path: '/p/b.max' } }),
    ).toEqual(['1 u.png', '2 s.png']);
    const pages = await store.reach([[idOf('a.max')], ['nothing'], [], [idOf('b.max')]], {
      ...down,
      limit: 0,
      where: { kind: 'ASSET' },
      withBytes: true,
    });
    expect(pages).toEqual([3, 0, 0, 2].map((total) => ({ items: [], total, bytes: total * 10 })));
  });

  it('does not enumerate the 2^60 paths through stacked diamonds that close a cycle', async () => {
    const store = await testStore(engine);
    const edges: EdgeSpec[] = [['n60.max', 'n0.max']];
    for (let level = 0; level < 60; level++) {
      for (const side of ['l', 'r']) {
        edges.push(
          [`n${level}.max`, `${side}${level}.max`],
          [`${side}${level}.max`, `n${level + 1}.max`],
        );
      }
    }
    await writeGraph(store, edges);
    expect((await reached(store, ['n60.max'])).at(-1)).toBe('120 n0.max');
    expect(await reached(store, ['n0.max'], traversal('dependencies'))).toHaveLength(180);
    expect((await findCycles(store)).map((scenes) => scenes.length)).toEqual([181]);
  });

  it('agrees with a plain model on random graphs', async () => {
    const store = await testStore(engine);
    const names = ['a', 'b', 'c', 'd', 'e', 'f', 'g'].map((name) => `${name}.max`);
    const name = fc.constantFrom(...names);
    const rarely = fc.constantFrom(false, false, true);
    const edge = fc.tuple(name, name, fc.record({ overlay: rarely, disabled: rarely }));
    const maxDepth = fc.constantFrom(null, null, 1, 2, 3);

    await fc.assert(
      fc.asyncProperty(
        fc.array(edge, { maxLength: 16, size: 'max' }),
        fc.boolean(),
        maxDepth,
        async (edges, activeOnly, maxDepth) => {
          await store.write([remove(DependsOn, {}), remove(File, {})]);
          await writeGraph(store, edges);
          const loads = new Map(names.map((scene) => [scene, loadedBy(edges, scene, activeOnly)]));
          const starts = names.map((start) => [idOf(start)]);

          for (const direction of ['dependents', 'dependencies'] as const) {
            const rules = traversal(direction, { activeOnly, maxDepth });
            const pages = await store.reach(starts, { ...rules, limit: 100 });
            const expected = names.map((start) =>
              names
                .flatMap((other) => {
                  const depth =
                    direction === 'dependents'
                      ? loads.get(other)!.get(start)
                      : loads.get(start)!.get(other);
                  return other !== start && depth && depth <= (maxDepth ?? 99)
                    ? [`${depth} ${other}`]
                    : [];
                })
                .sort(),
            );
            expect(
              pages.map(({ items }) => items.map(({ file, depth }) => `${depth} ${file.name}`)),
            ).toEqual(expected);
            expect(pages.map(({ total }) => total)).toEqual(expected.map((list) => list.length));

            const requests = pages.flatMap(({ items }, index) =>
              items.map(({ file, depth }) => ({ starts: starts[index]!, fileId: file.id, depth })),
            );
            (await shortestChains(store, requests, rules)).forEach((chain, index) => {
              const { starts, fileId, depth } = requests[index]!;
              const [top, bottom] =
                direction === 'dependents' ? [fileId, starts[0]] : [starts[0], fileId];
              expect(chain).toHaveLength(depth);
              expect([...chain.map(({ fromId }) => fromId), bottom]).toEqual([
                top,
                ...chain.map(({ toId }) => toId),
              ]);
              expect(chain.slice(1).filter(({ nested }) => !nested)).toEqual([]);
            });
          }

          const reaches = (from: string, to: string) =>
            loadedBy(edges, from, activeOnly, false).has(to);
          const groups = names
            .map((scene) => names.filter((other) => reaches(scene, other) && reaches(other, scene)))
            .filter((group, index) => group[0] === names[index]);
          const cycles = await findCycles(store, activeOnly);
          expect(cycles.map((scenes) => scenes.map((scene) => scene.name))).toEqual(groups);
        },
      ),
      { seed: 20261220, numRuns: 60 },
    );
  });
});
