// The quick lane, with no worker behind it: what it answers, what it passes on, and how early.
import { pino } from 'pino';
import { afterAll, expect, it, onTestFinished, vi } from 'vitest';
import { Script } from '../../src/graph/model/contents/attributes.ts';
import { File } from '../../src/graph/model/files.ts';
import { put } from '../../src/graph/query/change.ts';
import { related } from '../../src/graph/query/where.ts';
import { openSqliteStore } from '../../src/graph/store/sqlite/open.ts';
import { countingVisits } from '../../src/graph/store/sqlite/visits.ts';
import type { GraphStore } from '../../src/graph/store/store.ts';
import { schema } from '../../src/resolvers/schema.ts';
import { localBackend } from '../../src/server/backend.ts';
import { Budget } from '../../src/server/limits/budget.ts';
import { ALLOWANCES, type Attempt } from '../../src/server/limits/lanes.ts';
import { limitsOf } from '../../src/server/limits/limits.ts';
import { meteredStore } from '../../src/server/limits/metered-store.ts';
import { MAX_WAITING, Turns } from '../../src/server/workers/turns.ts';
import { recording } from '../support/library.ts';
import { sampleLibrary, storeWith } from '../support/server.ts';

const { rowsVisited, rowsLoaded } = ALLOWANCES.quick!;
const COPIES = rowsVisited * 1.5;

const library = await sampleLibrary();
const [texture] = await library.store.find(File, { where: { name: 'wood_planks.png' } });
const copies = Array.from({ length: COPIES }, (_, n) => {
  const [path, nameKey] = [`/copies/${n}`, `copy ${n % 3}`];
  return { ...texture!, id: `copy${n}`, path, pathKey: path, nameKey };
});
const scripts = Array.from({ length: 50 }, (_, n) => ({
  id: `script${n}`,
  kind: 'GLOBAL' as const,
  text: 'x',
  textKey: 'x',
}));
await library.store.write([put(File, copies), put(Script, scripts)]);
const watched = await openSqliteStore(library.store.location, { countVisits: true });
afterAll(() => watched.close().then(() => library.close()));

function attempt(query: string, store: GraphStore = watched, left = new AbortController().signal) {
  const options = { schema, limits: limitsOf(), logger: pino({ enabled: false }) };
  const backend = localBackend({ ...library, store }, options);
  onTestFinished(() => backend.close());
  const request = {
    method: 'POST',
    url: '/graphql',
    headers: { 'content-type': 'application/graphql' },
    body: Buffer.from(query),
    caller: { name: 'tester', writeRefusal: null },
    deadline: Infinity,
  };
  return backend.attempt(request, 'quick', left);
}

it.each([
  ['one scan', '{ files(search: "nowhere") { totalCount } }', 'medium'],
  ['many rows of one key', '{ impact(path: "copy 1") { totalCount } }', 'medium'],
  ['many scripts', '{ scripts { nodes { kind } } }', 'medium'],
  ['an image list', '{ resolvePath(scene: "a.max", storedPath: "a.IFL") { note } }', 'medium'],
  ['a check', '{ check(input: { paths: ["a.max"] }) { passed } }', 'disk'],
  ['a mutation', 'mutation { recoverRetargets { id } }', 'changes'],
  ['a subscription', 'subscription { graphChanged { at } }', 'changes'],
])('passes on %s', async (_, query, lane) => expect(await attempt(query)).toBe(lane));

it('answers what an index finds, however large the store', async () => {
  const query =
    '{ assets(first: 3) { nodes { id } } impact(path: "wood_planks.png") { totalCount } }';
  expect(await attempt(query)).toMatchObject({
    body: JSON.stringify(await library.execute(query)),
  });
});

it.each([
  ['a scan', () => watched.count(File, { pathKey: { contains: 'nowhere' } })],
  // The outer loop has one row, and the inner one a third of the table.
  [
    'the inner loop of a join',
    () =>
      watched.countEach(File, 'id', ['copy1'], {
        has: related(File, 'nameKey', { pathKey: { contains: 'nowhere' } }, 'nameKey'),
      }),
  ],
])('ends %s in the middle of its statement', async (_, call: () => Promise<unknown>) => {
  let visited = 0;
  const enough = new Error('Enough.');
  const listener = (rows: number) => {
    if ((visited += rows) >= 1000) throw enough;
  };
  await expect(countingVisits(call, listener)).rejects.toBe(enough);
  expect(visited).toBeLessThan(1100);
  expect(await call()).toBeDefined();
});

it.each([
  ['all rows', (store: GraphStore) => store.find(File)],
  ['those of one key', (store: GraphStore) => store.findEach(File, 'nameKey', ['copy 0'])],
  [
    'those of several',
    (store: GraphStore) => store.findEach(File, 'nameKey', ['copy 0', 'copy 1', 'copy 2']),
  ],
  [
    'many by id',
    (store: GraphStore) =>
      store.findEach(
        File,
        'id',
        copies.map(({ id }) => id),
      ),
  ],
])('never loads many more rows than it may, nor gives a part: %s', async (_, ask) => {
  let loaded = 0;
  const counted =
    (name: 'find' | 'findEach') =>
    async (...args: unknown[]) => {
      const rows = await (library.store[name] as any)(...args);
      loaded += rows.flat().length;
      return rows;
    };
  // A store that does not report its visits, as Neo4j does not.
  const store = storeWith(library.store, { find: counted('find'), findEach: counted('findEach') });
  const tried: Attempt & { deadline: number } = { lane: 'quick', deadline: Infinity };
  await expect(ask(meteredStore(store, new Budget(limitsOf(), tried)))).rejects.toThrow();
  expect(tried.passTo).toBe('medium');
  expect(loaded).toBeLessThanOrEqual(rowsLoaded + 1);
});

it('gives less room for a moment after a long query, which smaller ones do not prolong', () => {
  const clock = vi.spyOn(performance, 'now');
  const start = performance.now() + 1000;
  const isPassedOn = (ms: number, rows: number) => {
    clock.mockReturnValue(start + ms);
    return (
      new Budget(limitsOf(), { lane: 'quick', deadline: Infinity }).spend('rowsVisited', rows) !==
      null
    );
  };
  const half = rowsVisited / 2;
  const passed = [
    [0, half],
    [0, rowsVisited + 1],
    [100, 500],
    [200, half],
    [300, half],
  ].map(([ms, rows]) => isPassedOn(ms!, rows!));
  clock.mockRestore();
  expect(passed).toEqual([false, true, false, true, false]);
});

it("does not refuse a change's answer for the memory of the worker's other jobs", () => {
  const limits = { ...limitsOf(), memory: 1 };
  const refusalIn = (lane: Attempt['lane']) =>
    new Budget(limits, { lane, deadline: Infinity }).spend('answerBytes', 3e6)?.extensions.code;
  expect([refusalIn('large'), refusalIn('changes')]).toEqual(['QUERY_TOO_LARGE', undefined]);
});

it('makes no more store calls once the client has left', async () => {
  const [left, calls] = [new AbortController(), [] as string[]];
  const count = async () => (left.abort(), 0);
  const store = recording(storeWith(watched, { count }), calls);
  const counts = Array.from(
    { length: 50 },
    (_, n) => `c${n}: files(search: "${n}") { totalCount }`,
  );
  const answer = await attempt(`{ ${counts} }`, store, left.signal);
  expect(answer).toMatchObject({ note: { codes: ['ABORTED'] } });
  expect(calls).toEqual(['count']);
});

it('gives turns in order, forgets who leaves the queue, and bounds it', async () => {
  const [turns, stays, leaves] = [new Turns(1), new AbortController(), new AbortController()];
  const end = await turns.take(stays.signal);
  const gone = turns.take(leaves.signal);
  const order: number[] = [];
  const wait = (n: number) =>
    turns.take(new AbortController().signal).then((done) => (order.push(n), done()));
  const waiting = Array.from({ length: MAX_WAITING - 1 }, (_, n) => wait(n));
  await expect(wait(-1)).rejects.toMatchObject({ code: 'SERVER_BUSY', limit: MAX_WAITING });
  leaves.abort();
  await expect(gone).rejects.toThrow('aborted');
  waiting.push(wait(MAX_WAITING - 1));
  end();
  await Promise.all(waiting);
  expect(order).toEqual(waiting.map((_, n) => n));
});
