import { EventEmitter, on } from 'node:events';
import { extendSchema, parse } from 'graphql';
import { auditServer } from 'graphql-http';
import { afterAll, describe, expect, it } from 'vitest';
import { StoreUnavailableError } from '../../src/errors.ts';
import { schema } from '../../src/resolvers/schema.ts';
import { EXAMPLE_QUERIES } from '../../src/server/routes/example-queries.ts';
import { startServer } from '../../src/server/server.ts';
import * as support from '../support/server.ts';

const { bearer, gate, READER, sampleLibrary, send, storeWith, testServer } = support;
const library = await sampleLibrary();
afterAll(() => library.close());

const failing = (error: Error) => {
  const fail = () => Promise.reject(error);
  return { ...library, store: storeWith(library.store, { find: fail, count: fail }) };
};

it('passes every MUST and SHOULD of the graphql-http audit', async () => {
  const results = await auditServer({ url: (await testServer(library)).url });
  expect(results.filter(({ name }) => name.startsWith('MUST')).length).toBeGreaterThan(10);
  const failed = results.filter(({ status }) => status === 'error' || status === 'warn');
  expect(failed.map(({ name, reason }: any) => `${name}: ${reason}`)).toEqual([]);
});

it('gives every error a code', async () => {
  const server = await testServer(library);
  const headers = { 'content-type': 'application/json' };
  for (const answer of [
    await server.post('{ nope }'),
    await server.post('{'),
    await server.post('query ($n: Int) { scenes(first: $n) { totalCount } }', { n: 'x' }),
    await server.post('query A { __typename } query B { __typename }'),
    await server.post('{ scenes(after: "x") { totalCount } }'),
    await server.get('/graphql'),
    await server.get('/graphql?query={__typename}&variables={'),
    await server.get('/absent'),
    await send(server.url, { method: 'PUT' }),
    ...(await Promise.all(
      ['{', 'null', '[]', '7', ''].map((body) =>
        send(server.url, { method: 'POST', headers, body }),
      ),
    )),
  ]) {
    expect(answer.code, answer.text).toMatch(/^(?!INTERNAL)[A-Z_]+$/);
  }
});

it('hides an unexpected error, and logs it under the id that the caller gets', async () => {
  const server = await testServer(failing(new Error('/private/place')));
  const answer = await server.post('{ folders { path } }');
  expect(answer.code).toBe('INTERNAL_SERVER_ERROR');
  expect(answer.text).not.toContain('private');
  expect(server.logs.filter(({ err }) => err)).toMatchObject([
    { errorId: answer.errors![0].extensions.errorId, err: { message: '/private/place' } },
  ]);
});

it('is healthy but not ready while the store is down, and says why only in the log', async () => {
  const down = failing(new StoreUnavailableError('Neo4j at private-host is away'));
  const server = await testServer(down, { tokens: [READER] });
  expect(await server.get('/health')).toMatchObject({ status: 200, text: '{"status":"ok"}' });
  expect(await server.get('/ready')).toMatchObject({
    status: 503,
    text: '{"status":"unavailable"}',
  });
  expect((await server.get('/metrics', bearer(READER))).text).toContain('scenetrace_store_up 0');
  expect(JSON.stringify(server.logs)).toContain('private-host');
});

it('counts requests and errors, without labels that a client can choose', async () => {
  const server = await testServer(library);
  await server.post('query Chosen { nope }');
  await server.get('/chosen');
  const { text } = await server.get('/metrics');
  expect(text).toContain('duration_seconds_count{route="/graphql",status="200"} 1');
  expect(text).toContain('scenetrace_errors_total{code="GRAPHQL_VALIDATION_FAILED"} 1');
  expect(text).toContain('process_resident_memory_bytes');
  expect(text).not.toMatch(/chosen/i);
});

it('leads from / to GraphiQL, unless there is a fallback', async () => {
  expect((await (await testServer(library)).get('/')).headers.location).toBe('graphql');
  const server = await testServer(library, { fallback: ({ url }, out) => void out.end(url) });
  expect((await server.get('/files/a')).text).toBe('/files/a');
});

it('serves GraphiQL without a token, and its examples run', async () => {
  const server = await testServer(library, { tokens: [READER] });
  const page = await server.get('/graphql?query={folders{path}}', { accept: 'text/html' });
  expect(page.headers['content-security-policy']).toContain("default-src 'none'");
  expect(page.text.includes(library.folder)).toBe(false);
  for (const example of EXAMPLE_QUERIES) {
    expect(page.text.includes(JSON.stringify(example))).toBe(true);
    const data = await server.query(example, {}, bearer(READER));
    expect(JSON.stringify(data), example).toContain(library.folder);
  }
});

it('names a busy port', async () => {
  const port = Number(new URL((await testServer(library)).url).port);
  await expect(startServer(library, { port })).rejects.toMatchObject({ code: 'PORT_IN_USE' });
});

describe('shutting down', () => {
  it('answers the request under way, and takes no other', async () => {
    const [asked, answered] = [gate(), gate()];
    const find = () => (asked.open(), answered.opened.then(() => []));
    const server = await testServer({ ...library, store: storeWith(library.store, { find }) });
    const answer = server.query('{ folders { path } }');
    await asked.opened;
    const closed = server.close();
    await expect(server.get('/ready')).rejects.toThrow('ECONNREFUSED');
    answered.open();
    expect(await answer).toEqual({ folders: [] });
    await closed;
  });

  it('ends a subscription, which has the whole budget for each event', async () => {
    const events = new EventEmitter();
    const root = schema.getSubscriptionType()
      ? 'extend'
      : 'extend schema { subscription: Subscription }';
    const extended = extendSchema(schema, parse(`${root} type Subscription { ticks: [Problem!] }`));
    Object.assign(extended.getSubscriptionType()!.getFields().ticks!, {
      subscribe: () => on(events, 'tick'),
      resolve: ([length]: number[]) => Array(length).fill({ code: 'TICK' }),
    });
    const server = await testServer(library, { schema: extended, limits: { cost: 10 } });
    const response = await fetch(`${server.url}?query=subscription{ticks{code}}`, {
      headers: { accept: 'text/event-stream' },
    });
    let received = '';
    const ended = (async () => {
      for await (const chunk of response.body!) received += Buffer.from(chunk).toString();
    })();
    for (const length of [4, 4, 6, 4]) events.emit('tick', length);
    await expect
      .poll(() => received.match(/ticks|QUERY_TOO_COSTLY/g), { timeout: 20_000 })
      .toEqual(['ticks', 'ticks', 'QUERY_TOO_COSTLY', 'ticks']);

    await server.close();
    await ended;
    expect(received).toContain('event: complete');
    expect(events.listenerCount('tick')).toBe(0);
  });
});
