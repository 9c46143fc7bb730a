import { rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { StoreUnavailableError } from '../../../src/errors.ts';
import { GraphEvent } from '../../../src/graph/model/events.ts';
import { createContext } from '../../../src/resolvers/core/context.ts';
import { runCli } from '../../support/cli.ts';
import { indexedLibrary } from '../../support/library.ts';
import { bearer, gate, READER, storeWith, testServer } from '../../support/server.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder, writeFiles } from '../../support/temp.ts';
import { eventually, subscribe, subscriptionRequest, uses } from '../../support/watching.ts';

const files = '{ totalCount nodes { path file { exists } } }';
const everything = (args = '') => `subscription { graphChanged${args} {
  at cursor missed truncated folders retargetIds
  added ${files} changed ${files} removed ${files} read ${files} checkOuts ${files}
  references { nodes { scenePath storedPath from to reference { status } } }
} }`;

const names = (events: any[], topic: string) =>
  events.flatMap((event) => event[topic].nodes.map(({ path }: any) => path.split('/').at(-1)));
const moves = (events: any[]) =>
  events.flatMap(({ references }) =>
    references.nodes.map((node: any) => `${node.storedPath} ${node.from} ${node.to}`),
  );
const feedOf = (services: any) => createContext(services, { name: null, writeRefusal: null }).feed;

describeStores('graphChanged', (engine) => {
  it('reports what another process indexed', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': uses('x.png', 'y.png'),
      'b.max': uses(),
      'y.png': '',
    });
    const { events } = await subscribe((await testServer(library)).url, everything());
    writeFiles(library.folder, { 'x.png': '', 'b.max': uses('x.png') });
    rmSync(`${library.folder}/y.png`);
    const run = await runCli(['index', library.folder, '--store', library.store.location]);
    expect(run.code, run.stderr).toBe(0);

    await eventually(() => events().flatMap(({ folders }) => folders)).toEqual([library.folder]);
    expect(names(events(), 'added')).toEqual(['x.png']);
    expect(names(events(), 'changed')).toEqual(['b.max']);
    expect(names(events(), 'removed')).toEqual(['y.png']);
    expect(names(events(), 'read')).toContain('b.max');
    expect(moves(events())).toEqual(['x.png MISSING OK', 'y.png OK MISSING']);
    expect(events().some(({ truncated }) => truncated)).toBe(false);
  });

  it('reports a first index, with the references that it mends elsewhere, and a forget', async () => {
    const other = tempFolder({ 'b.max': uses() });
    const library = await indexedLibrary(engine, { 'a.max': uses(`${other}/x.png`) });
    const { events } = await subscribe((await testServer(library)).url, everything());
    writeFiles(other, { 'x.png': '' });
    await library.indexer.index(other);
    await library.indexer.forget(other);
    await eventually(() => names(events(), 'removed').sort()).toEqual(['b.max', 'x.png']);
    expect(names(events(), 'added')).toEqual(['b.max', 'x.png']);
    expect(names(events(), 'read')).toContain('b.max');
    expect(moves(events())).toEqual([`${other}/x.png MISSING OK`]);
  });

  it('answers each event from the store as it is then, with the whole budget', async () => {
    const library = await indexedLibrary(engine, { 'x.txt': '' });
    // Enough for the one store call of an event, and not for two.
    const server = await testServer(library, { limits: { cost: 150 } });
    const { events } = await subscribe(
      server.url,
      'subscription { graphChanged { changed { nodes { file { size } } } } }',
    );
    for (const size of [1, 2, 3]) {
      writeFiles(library.folder, { 'x.txt': 'x'.repeat(size) });
      await library.index();
      await eventually(() => events().flatMap((event) => event.changed.nodes)).toContainEqual({
        file: { size },
      });
    }
  });

  it('goes on from a cursor, and counts what it does not list', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses() });
    const { changeCursor } = await library.query('{ changeCursor }');
    await library.index();
    expect(await library.query('{ changeCursor }')).toEqual({ changeCursor });

    const many = Array.from({ length: 150 }, (_, index) => [`${index}.txt`, '']);
    writeFiles(library.folder, Object.fromEntries(many));
    await library.index();
    const { url } = await testServer(library);
    const first = await subscribe(url, everything(`(after: "${changeCursor}")`));
    await eventually(first.events).toMatchObject([
      { truncated: true, missed: false, added: { totalCount: 150, nodes: { length: 100 } } },
    ]);

    await library.query('mutation { checkOut(path: "a.max") { user } }');
    const second = await subscribe(url, everything(`(after: "${first.events()[0].cursor}")`));
    await eventually(() => names(second.events(), 'checkOuts')).toEqual(['a.max']);
    expect(names(second.events(), 'added')).toEqual([]);
  });

  it('reports a retarget, and the scene that it rewrote', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses('Q:\\x.png'), 'x.png': '' });
    const { events } = await subscribe((await testServer(library)).url, everything());
    const { planRetarget } = await library.query(
      'mutation { planRetarget(input: { rule: { replacePrefix: { from: "Q:/", to: "P:/" } } }) { id } }',
    );
    await library.query(`mutation { applyRetarget(id: "${planRetarget.id}") { state } }`);
    await eventually(() => events().flatMap(({ retargetIds }) => retargetIds)).toContain(
      planRetarget.id,
    );
    await eventually(() => names(events(), 'read')).toContain('a.max');
  });

  it('misses nothing while the store is away, and asks it once for all subscribers', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses() });
    let [away, failures, reads] = [true, 0, 0];
    const find = async (kind: any, query: any) => {
      const isPoll = kind === GraphEvent && query.limit > 1;
      if (isPoll && away && ++failures) throw new StoreUnavailableError('Away.');
      const rows = await library.store.find(kind, query);
      if (isPoll && rows.length > 1) reads++;
      return rows;
    };
    const { url } = await testServer({ ...library, store: storeWith(library.store, { find }) });
    const clients = await Promise.all([1, 2, 3, 4].map(() => subscribe(url, everything())));
    writeFiles(library.folder, { 'x.txt': '' });
    await library.index();
    await eventually(() => failures).toBeGreaterThan(0);
    away = false;
    for (const { events } of clients) {
      await eventually(() => names(events(), 'added')).toEqual(['x.txt']);
    }
    expect(reads).toBe(1);
  });

  it('keeps nothing of a client that has left, even one that left while subscribing', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses() });
    const [asked, answer] = [gate(), gate()];
    const find = async (kind: any, query: any) => {
      asked.open();
      await answer.opened;
      return library.store.find(kind, query);
    };
    const services = { ...library, store: storeWith(library.store, { find }) };
    const { url, logs } = await testServer(services);
    const hasty = subscriptionRequest(url, everything());
    await asked.opened;
    hasty.destroy();
    await eventually(() => logs.some(({ status }) => status === 499)).toBe(true);
    answer.open();

    const client = await subscribe(url, everything());
    await eventually(() => feedOf(services).subscriberCount).toBe(1);
    client.close();
    await eventually(() => feedOf(services).subscriberCount).toBe(0);
  });

  it('needs a token where tokens are set, a real cursor, and a server', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses() });
    const { url } = await testServer(library, { tokens: [READER] });
    expect((await subscribe(url, everything())).status).toBe(401);
    const { results } = await subscribe(url, everything('(after: "x")'), bearer(READER));
    await eventually(() => results[0]?.errors[0].extensions.code).toBe('BAD_USER_INPUT');

    const { errors } = await library.execute(everything());
    expect(errors[0].message).toContain('scenetrace serve');
  });
});
