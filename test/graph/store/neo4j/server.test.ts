import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { inspect } from 'node:util';
import { afterAll, beforeAll, describe, expect, inject, it, onTestFinished } from 'vitest';
import { startNeo4j, type Neo4jServer } from '../../../../scripts/neo4j/server.ts';
import { add, remove } from '../../../../src/graph/query/change.ts';
import { StoreUnavailableError } from '../../../../src/errors.ts';
import { File } from '../../../../src/graph/model/files.ts';
import { openNeo4jStore } from '../../../../src/graph/store/neo4j/open.ts';
import { file } from '../../fixtures.ts';
import { describeLittleMemory, LITTLE_MEMORY } from './little-memory.ts';

const { canStart, skipNeo4j } = inject('stores');
const password = 'only-for-this-test';

async function opened(url: string, env: NodeJS.ProcessEnv = { NEO4J_PASSWORD: password }) {
  const store = await openNeo4jStore(url, { env });
  onTestFinished(() => store.close());
  return store;
}

describe.runIf(canStart && !skipNeo4j)('a Neo4j server with a password', () => {
  let server: Neo4jServer;
  beforeAll(async () => void (server = await startNeo4j({ password, settings: LITTLE_MEMORY })));
  afterAll(() => server?.close());

  it('is set up by several processes at once, with and without routing', async () => {
    const routed = `${server.url.replace('bolt', 'neo4j')}/neo4j`;
    const stores = await Promise.all([server.url, routed, server.url].map((url) => opened(url)));
    await Promise.all(stores.map((store, n) => store.write([add(File, [file(`${n}.png`)])])));
    expect(await stores[1]!.count(File)).toBe(3);
  });

  it.each([
    [{}, 'needs a password'],
    [{ NEO4J_PASSWORD: 'not-the-password' }, 'refused the password of the user "neo4j"'],
  ])('says what is wrong with the credentials %j', async (env, problem) => {
    const error = await opened(server.url, env).catch((error) => error);
    expect(error).toMatchObject({
      code: 'STORE_ACCESS_DENIED',
      message: expect.stringContaining(problem),
    });
    expect(inspect(error)).not.toContain('not-the-password');
  });

  it('names a database that does not exist', async () => {
    await expect(opened(`${server.url}/absent`)).rejects.toMatchObject({
      code: 'STORE_INVALID',
      message: expect.stringContaining('/absent'),
    });
  });

  it('is unavailable after a crash among writes, and comes back with whole writes only', async () => {
    const stores = [await opened(server.url), await opened(server.url.replace('bolt', 'neo4j'))];
    const store = stores[0]!;
    let acknowledged = 0;
    let crash: Promise<void> | undefined;
    const keepWriting = async () => {
      for (let size = 1; ; size++) {
        const files = Array.from({ length: 500 }, (_, n) => file(`${n}.png`, { size }));
        await store.write([
          remove(File, {}),
          add(File, files.slice(1)),
          add(File, files.slice(0, 1)),
        ]);
        acknowledged = size;
        if (size === 3) setTimeout(() => (crash = server.stop({ kill: true })), 60);
      }
    };
    await expect(keepWriting()).rejects.toThrow(StoreUnavailableError);
    await crash;
    const failures = await Promise.all(
      [...stores.map((each) => each.count(File)), opened(server.url)].map((call) =>
        call.catch((error) => error),
      ),
    );
    for (const failure of failures) {
      expect(failure).toBeInstanceOf(StoreUnavailableError);
      expect(failure.message).toContain(new URL(server.url).host);
    }

    await server.start();
    for (const each of stores) {
      expect(await each.group(File, { by: ['size'] })).toEqual([
        { key: { size: expect.toBeOneOf([acknowledged, acknowledged + 1]) }, count: 500, sum: 0 },
      ]);
    }
    await store.write([remove(File, {})]);
    expect(await store.count(File)).toBe(0);
  });

  describeLittleMemory(() => server.url, password);
});

it('gives up on a server that accepts a connection and never answers', async () => {
  const silent = createServer((socket) => socket.on('error', () => {})).listen(0, '127.0.0.1');
  await once(silent, 'listening');
  onTestFinished(() => void silent.close());
  const url = `bolt://127.0.0.1:${(silent.address() as AddressInfo).port}`;
  await expect(opened(url, {})).rejects.toThrow(StoreUnavailableError);
});
