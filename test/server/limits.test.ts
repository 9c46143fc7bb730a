import { appendFileSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import { getIntrospectionQuery } from 'graphql';
import { afterAll, expect, it, onTestFinished, vi } from 'vitest';
import { checkServerOptions } from '../../src/server/server.ts';
import { recording } from '../support/library.ts';
import { gate, sampleLibrary, send, storeWith, testServer } from '../support/server.ts';

vi.mock('node:v8', { spy: true });

const library = await sampleLibrary();
afterAll(() => library.close());

const times = (count: number, make: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => make(n)).join(' ');
const nested = (levels: number, opening: string, core: string) =>
  opening.repeat(levels) + core + '}'.repeat(levels * (opening.split('{').length - 1));
const roundTrips = (levels: number) =>
  `{ scenes { nodes { ${nested(levels, 'references { nodes { scene {', 'name')} } } }`;
const ENTITIES = `query ($keys: [_Any!]!) { _entities(representations: $keys) {
  ... on Scene { name references(first: 1000) { nodes { storedPath target { path } } } } } }`;
const keys = (length: number) =>
  Array.from({ length }, () => ({ __typename: 'Scene', path: 'P:\\Harbor\\shots\\sh020.max' }));

it('lets through deep, wide and batched queries that are ordinary', async () => {
  const server = await testServer(library);
  for (const query of [
    getIntrospectionQuery(),
    `{ scenes { nodes { root { ${nested(20, 'xrefs { root {', 'scene { name }')} } } } }`,
    `{ scenes(first: 1000) { nodes { references(first: 1000) { nodes { target { path }
      candidates { path } objects(first: 100) { nodes { name } } } } } } }`,
    `{ ${times(1000, (n) => `f${n}: file(path: "sh010.max") { id name }`)} }`,
  ]) {
    expect((await server.post(query)).errors).toBeUndefined();
  }
});

it.each([
  ['QUERY_TOO_DEEP', 50, roundTrips(17)],
  ['QUERY_TOO_DEEP', 50, nested(6000, '{a', '')],
  [
    'QUERY_TOO_DEEP',
    50,
    `{ ...F0 } ${times(60, (n) => `fragment F${n} on A { a { ...F${n + 1} } }`)}`,
  ],
  ['TOO_MANY_ALIASES', 1000, `{ ${times(1001, (n) => `a${n}: __typename`)} }`],
  ['TOO_MANY_ALIASES', 1000, `{ ${times(15_000, () => '__typename')} }`],
  ['TOO_MANY_ALIASES', 1000, `{ __typename } fragment F on Query { ${times(15_000, () => 'a')} }`],
  ['QUERY_TOO_LONG', 20_000, `{ ${times(20_000, (n) => `a${n}`)} }`],
  [
    'QUERY_TOO_LONG',
    20_000,
    `{ __schema { ...F0 } } ${times(60, (n) => `fragment F${n} on __Schema { ...F${n + 1} ...F${n + 1} }`)}`,
  ],
])('refuses with %s, and states %d (case %#)', async (code, limit, query) => {
  const { errors } = await (await testServer(library)).post(query);
  expect(errors).toMatchObject([
    { message: expect.stringContaining(`limit of ${limit} `), extensions: { code, limit } },
  ]);
});

it('leaves a circle of fragments to validation', async () => {
  const answer = await (await testServer(library)).post('{ ...A } fragment A on Query { ...A }');
  expect(answer.code).toBe('GRAPHQL_VALIDATION_FAILED');
});

it.each([{}, { 'transfer-encoding': 'chunked' }])('limits a body sent with %j', async (extra) => {
  const server = await testServer(library, { limits: { bodyBytes: 1000 } });
  const headers = { 'content-type': 'application/json', ...extra } as any;
  const post = (size: number) =>
    send(server.url, { method: 'POST', headers, body: '{"query":"{__typename}"}'.padEnd(size) });
  expect((await post(1000)).data).toEqual({ __typename: 'Query' });
  expect(await post(1001)).toMatchObject({
    status: 413,
    code: 'BODY_TOO_LARGE',
    text: expect.stringContaining('1000 bytes'),
  });
});

it('stops lists that multiply, with one error and no partial answer', async () => {
  const server = await testServer(library, { limits: { cost: 20_000 } });
  expect((await server.post(roundTrips(1))).errors).toBeUndefined();
  expect(await server.post(roundTrips(15))).toMatchObject({
    data: null,
    errors: [{ extensions: { code: 'QUERY_TOO_COSTLY', limit: 20_000 } }],
  });
});

it('counts page sizes from variables and defaults, and fields from fragments', async () => {
  const server = await testServer(library, { limits: { cost: 1000 } });
  const query = `query ($n: Int = 20) { files(first: $n) { nodes { ...Wide } } }
    fragment Wide on File { ... on File { ${times(100, (n) => `n${n}: __typename`)} } }`;
  expect((await server.query(query, { n: 5 })).files.nodes).toHaveLength(5);
  expect((await server.post(query, { n: 10 })).code).toBe('QUERY_TOO_COSTLY');
  expect((await server.post(query)).code).toBe('QUERY_TOO_COSTLY');
});

it("counts a gateway's batch, and calls to the store", async () => {
  const calls: string[] = [];
  const store = recording(library.store, calls);
  const server = await testServer({ ...library, store }, { limits: { cost: 3000 } });
  await server.query(ENTITIES, { keys: keys(5) });
  expect((await server.post(ENTITIES, { keys: keys(2000) })).code).toBe('QUERY_TOO_COSTLY');

  calls.length = 0;
  const searches = `{ ${times(100, (n) => `s${n}: files(search: "${n}") { totalCount }`)} }`;
  expect((await server.post(searches)).code).toBe('QUERY_TOO_COSTLY');
  expect(calls.length).toBeLessThanOrEqual(30);
});

it("counts the store calls of a subscription's event", async () => {
  const server = await testServer(library, { limits: { cost: 3000 } });
  const { changeCursor } = await server.query('{ changeCursor }');
  appendFileSync(`${library.folder}/new.png`, 'x');
  await library.index();
  const pages = times(100, (n) => `p${n}: usedBy(first: ${n + 1}) { nodes { id } }`);
  const query = `subscription { graphChanged(after: "${changeCursor}") {
    added { nodes { file { ${pages} } } } } }`;
  const response = await fetch(`${server.url}?query=${encodeURIComponent(query)}`, {
    headers: { accept: 'text/event-stream' },
  });
  let received = '';
  for await (const chunk of response.body!) {
    if (/data: .*\n/.test((received += Buffer.from(chunk).toString()))) break;
  }
  expect(received).toContain('QUERY_TOO_COSTLY');
});

it('makes thousands of sibling lists in waves, with the same answer and few store calls', async () => {
  const calls: string[] = [];
  const server = await testServer({ ...library, store: recording(library.store, calls) });
  const { _entities } = await server.query(ENTITIES, { keys: keys(6000) });
  expect(_entities).toEqual(
    Array(6000).fill((await library.query(ENTITIES, { keys: keys(1) }))._entities[0]),
  );
  expect(calls.length).toBeLessThan(20);
});

it('refuses large queries, and only those, while memory is short', async () => {
  const full = { used_heap_size: 9, heap_size_limit: 10 } as any;
  const spy = vi.mocked(getHeapStatistics).mockReturnValue(full);
  onTestFinished(() => void spy.mockReset());
  const server = await testServer(library);
  await server.query(roundTrips(1));
  expect((await server.post(roundTrips(15))).code).toBe('SERVER_BUSY');
});

it('never cuts a mutation short', async () => {
  const server = await testServer(library, { allowWrites: true, limits: { cost: 2 } });
  const answer = await server.post(
    'mutation { reindex(path: "sh010.max", force: true, wait: true) { id state path } }',
  );
  expect(answer.errors![0].message).toContain('changes that were made stand');
  const { indexJobs } = await library.query('{ indexJobs { nodes { state scenesRead } } }');
  expect(indexJobs.nodes).toEqual([{ state: 'SUCCEEDED', scenesRead: 1 }]);
});

it('gives up on a query that is past its time', async () => {
  const find = async () => (await new Promise((wait) => setTimeout(wait, 1100)), []);
  const store = storeWith(library.store, { find });
  const server = await testServer({ ...library, store }, { limits: { seconds: 1 } });
  expect((await server.post('{ folders { path } }')).code).toBe('QUERY_TOO_SLOW');
});

it.each([undefined, 200])('limits pages to %s', async (pageSize) => {
  const [server, most] = [await testServer(library, { limits: { pageSize } }), pageSize ?? 1000];
  const query = 'query ($n: Int) { scenes(first: $n) { totalCount } }';
  await server.query(query, { n: most });
  expect((await server.post(query, { n: most + 1 })).errors).toMatchObject([
    { message: expect.stringContaining(`${most} items`), extensions: { code: 'BAD_USER_INPUT' } },
  ]);
});

it('refuses a limit that it cannot keep', () =>
  expect(checkServerOptions({ limits: { pageSize: 5000 } })).rejects.toThrow('100 to 1000'));

it.each([
  ['a value in repeated rows', nested(2, 'references { nodes { scene {', 'thumbnail')],
  ['a value under aliases', times(100, (n) => `t${n}: thumbnail`)],
  ['the name of an alias', `${'n'.repeat(20_000)}: name`],
  [
    'type names',
    nested(
      2,
      'references { nodes { scene {',
      times(30, (n) => `t${n}: __typename`),
    ),
  ],
])('counts the bytes of %s', async (_, fields) => {
  const query = `{ scenes { nodes { ${fields} } } }`;
  const size = Buffer.byteLength((await (await testServer(library)).post(query)).text);
  const within = (answerBytes: number) => testServer(library, { limits: { answerBytes } });
  expect((await (await within(size * 2)).post(query)).errors).toBeUndefined();
  const limit = Math.round(size * 0.9);
  expect(await (await within(limit)).post(query)).toMatchObject({
    data: null,
    errors: [
      {
        message: expect.stringContaining(`${limit} bytes`),
        extensions: { code: 'ANSWER_TOO_LARGE', limit },
      },
    ],
  });
});

it('counts introspection, and errors', async () => {
  const server = await testServer(library, { limits: { cost: 3000 } });
  expect((await server.post(getIntrospectionQuery())).code).toBe('QUERY_TOO_COSTLY');
  const failing = times(
    100,
    (n) => `f${n}: scene(path: "sh010.max") { references(first: -1) { totalCount } }`,
  );
  expect((await server.post(`{ ${failing} }`)).code).toBe('QUERY_TOO_COSTLY');
});

it.each(['application/json', 'text/event-stream'])(
  'streams a large answer as %s, with its errors',
  async (accept) => {
    const query = `{ scenes { nodes { ${'n'.repeat(200_000)}: path maxVersion problems { code } } }
    file(path: "sh010.max") { impact(maxDepth: -1) { totalCount } } }`;
    const answer = await (await testServer(library)).post(query, {}, { accept });
    expect(answer.headers['transfer-encoding']).toBe('chunked');
    const json = /^data: (.+)$/m.exec(answer.text)?.[1] ?? answer.text;
    expect(json === JSON.stringify(await library.execute(query))).toBe(true);
  },
);

it('holds only so many large bodies at once, and takes small ones meanwhile', async () => {
  const [asked, answered] = [gate(), gate()];
  let waiting = 0;
  const find = () => (++waiting === 4 && asked.open(), answered.opened.then(() => []));
  const store = storeWith(library.store, { find });
  const server = await testServer({ ...library, store }, { limits: { bodyBytes: 100_000 } });
  const large = () => server.post('{ folders { path } }'.padEnd(90_000));
  const held = Array.from({ length: 4 }, large);
  await asked.opened;
  expect(await large()).toMatchObject({ status: 503, code: 'SERVER_BUSY' });
  await server.query('{ __typename }');
  answered.open();
  await Promise.all(held);
  await expect.poll(async () => (await large()).status, { timeout: 20_000 }).toBe(200);
});
