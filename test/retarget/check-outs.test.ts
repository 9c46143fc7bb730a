import { expect, it, onTestFinished, vi } from 'vitest';
import { indexedLibrary, type Library } from '../support/library.ts';
import { describeStores } from '../support/stores.ts';
import { as, uses } from '../support/users.ts';

const files = () => ({ 'a.max': uses('old/x.txt'), 'b.max': uses('y.txt') });
const OUT = 'mutation { checkOut(path: "a.max") { user } }';

async function retarget(library: Library): Promise<string> {
  const { planRetarget } = await library.query(
    'mutation { planRetarget(input: { rule: { stripPath: true } }) { id } }',
  );
  await library.query(`mutation { applyRetarget(id: "${planRetarget.id}") { id } }`);
  return planRetarget.id;
}

async function paged(library: Library, first: number) {
  const nodes = [];
  for (let after = null, more = true; more;) {
    const { history } = await library.query(
      `query ($after: String) { history(path: "a.max", first: ${first}, after: $after) { totalCount
        pageInfo { hasNextPage endCursor } nodes { event at user retargetId changes { nodes { from to } } } } }`,
      { after },
    );
    nodes.push(...history.nodes);
    ({ hasNextPage: more, endCursor: after } = history.pageInfo);
    if (!more) expect(history.totalCount).toBe(nodes.length);
  }
  return nodes;
}

describeStores('retargets beside check-outs and history', (engine) => {
  it('refuses a file that another user has, and lists no retarget for it', async () => {
    const library = await indexedLibrary(engine, files());
    await as('ann', library)(OUT);
    await retarget(library);
    expect(
      (await library.query('{ references(name: "x.txt") { nodes { storedPath } } }')).references
        .nodes,
    ).toEqual([{ storedPath: 'old/x.txt' }]);
    expect((await paged(library, 9)).map(({ event }) => event)).toEqual(['CHECKED_OUT']);
  });

  it.each([0, 1000])('merges them in time order on every page size, %i ms apart', async (step) => {
    const library = await indexedLibrary(engine, files());
    let now = Date.now();
    const tick = () => vi.setSystemTime((now += step));
    onTestFinished(() => void vi.useRealTimers());
    tick();
    const id = await retarget(library);
    tick();
    await library.query(OUT);
    await library.query('mutation { checkIn(path: "a.max", comment: "looked") { refreshed } }');
    tick();
    await library.query(`mutation { undoRetarget(id: "${id}") { id } }`);

    const all = await paged(library, 100);
    const times = all.map(({ at }) => at);
    expect(times).toEqual(times.toSorted().reverse());
    expect(all).toHaveLength(6);
    expect(all.filter(({ retargetId }) => retargetId === id)).toMatchObject([
      {
        event: 'RETARGET_UNDONE',
        user: 'tester',
        changes: { nodes: [{ from: 'x.txt', to: 'old/x.txt' }] },
      },
      {
        event: 'RETARGETED',
        user: 'tester',
        changes: { nodes: [{ from: 'old/x.txt', to: 'x.txt' }] },
      },
    ]);
    for (const size of [1, 2, 4]) expect(await paged(library, size)).toEqual(all);
    expect(
      (await library.query('{ history(path: "b.max") { totalCount } }')).history.totalCount,
    ).toBe(0);
  });
});
