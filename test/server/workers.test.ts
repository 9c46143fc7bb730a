// The server as `serve` runs it: small queries on its own thread, all else in worker processes.
import { once } from 'node:events';
import { appendFileSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { dirname, join } from 'node:path';
import { getIntrospectionQuery } from 'graphql';
import { afterAll, beforeAll, describe, expect, inject, it, onTestFinished, vi } from 'vitest';
import { createClient, PlanDeliveryDocument } from '../../src/client/index.ts';
import type { Limits } from '../../src/server/limits/limits.ts';
import { EXAMPLE_QUERIES } from '../../src/server/routes/example-queries.ts';
import * as views from '../../web/src/generated/views.ts';
import { unzip } from '../retarget/deliveries.ts';
import type { Library } from '../support/library.ts';
import { queries } from '../support/manual.ts';
import { openServer, sampleLibrary } from '../support/server.ts';
import { describeStores } from '../support/stores.ts';
import { tempFolder } from '../support/temp.ts';

const lists = (levels: number, core = 'name'): string =>
  levels === 0 ? core : `references { nodes { scene { ${lists(levels - 1, core)} } } }`;
const nested = (levels: number) => `{ scenes { nodes { ${lists(levels)} } } }`;
const SMALL = '{ impact(path: "wood_planks.png") { totalCount } scenes { nodes { name } } }';
const MEDIUM = `{ ${Array.from({ length: 200 }, (_, n) => `a${n}: __typename`)} }`;
const namesUnder = (alias: string) => `{ scenes { nodes { ${lists(1, `${alias}: name`)} } } }`;
const LARGE = namesUnder('n'.repeat(120_000));
const ENDLESS = nested(15);
const CHECK = '{ check(input: { paths: ["P:/Harbor/shots"] }) { passed } }';
const REINDEX = 'mutation { reindex(path: "P:\\\\Harbor", force: true, wait: true) { state } }';

const soon = <T>(read: () => T) => expect.poll(read, { timeout: 60_000 });
// Windows can neither suspend a process nor delete an open file.
const onUnix = it.skipIf(process.platform === 'win32');

// The workers keep their compiled code there.
for (const name of ['XDG_CACHE_HOME', 'LOCALAPPDATA']) vi.stubEnv(name, inject('cliCache'));
afterAll(() => void vi.unstubAllEnvs());

type Server = Awaited<ReturnType<typeof serverOn>>;

async function serverOn(library: Library, limits: Partial<Limits> = {}) {
  // From the bundle, a worker starts several times faster than from source.
  const script = join(dirname(inject('cliBundle')), 'server-worker.js');
  const workers = { store: library.store.location, indexer: { workers: 0 }, script };
  const server = await openServer(library, { allowWrites: true, limits, workers });
  const linesOf = (message: string) => server.logs.filter(({ msg }) => msg === message);
  const pidOf = (name: string): number =>
    linesOf('worker started').findLast(({ worker }) => worker === name).workerPid;
  return {
    ...server,
    linesOf,
    pidOf,
    /** The answer, with the lane that gave it. */
    async traced(query: string) {
      const before = linesOf('request').length;
      const answer = await server.post(query);
      await soon(() => linesOf('request').length).toBeGreaterThan(before);
      return { ...answer, lane: linesOf('request').at(-1).lane };
    },
    /** A query whose client can leave. */
    begin(query: string) {
      const headers = { 'content-type': 'application/json' };
      const sent = request(server.url, { method: 'POST', headers, agent: false });
      return sent.on('error', () => {}).end(JSON.stringify({ query }));
    },
    /** As if it were in the middle of one long statement, until the function given is called. */
    suspend(name: string) {
      const pid = pidOf(name);
      process.kill(pid, 'SIGSTOP');
      const resume = () => void (isRunning(pid) && process.kill(pid, 'SIGCONT'));
      onTestFinished(resume);
      return resume;
    },
  };
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

describeStores('a server with workers', (engine) => {
  let library: Library;
  let server: Server;
  beforeAll(async () => {
    library = await sampleLibrary(await engine.create());
    server = await serverOn(library, { cost: 110_000 });
  });
  afterAll(() => server.close().then(() => library.close()));

  it('answers small queries without any worker', async () => {
    for (const query of [SMALL, '{ __typename }', '{ nope }']) {
      expect((await server.traced(query)).lane, query).toBe('quick');
    }
    expect(server.linesOf('worker started')).toEqual([]);
  });

  it.each([
    ['medium', 'many objects', nested(4)],
    ['medium', 'many aliases', MEDIUM],
    ['medium', 'a long body', `{ __typename }${' '.repeat(40_000)}`],
    ['medium', 'introspection', getIntrospectionQuery()],
    ['large', 'many bytes', LARGE],
    ['disk', 'a check', CHECK],
    ['disk', 'duplicates', '{ duplicates { totalCount } }'],
  ])('gives the same answer from the %s lane, for %s', async (lane, _, query) => {
    const answer = await server.traced(query);
    expect([answer.lane, answer.errors]).toEqual([lane, undefined]);
    expect(answer.text === JSON.stringify(await library.execute(query))).toBe(true);
  });

  // The limits count the same on Neo4j, which would take long to plan all these statements.
  it.runIf(engine.name === 'sqlite')(
    "answers the dashboard's and the manual's queries in full, well within its limits",
    async () => {
      const { objects } = await library.query('{ objects(first: 1) { nodes { id } } }');
      const variables = {
        ...{ path: 'sh020.max', id: objects.nodes[0].id, first: 1000, maxDepth: 50, year: 2024 },
        ...{ verdict: 'NOT_USED', search: 'o', plugin: 'ray', storedFolder: '' },
      };
      const ofDashboard = Object.values(views)
        .map(String)
        .filter((text) => /^\s*query /.test(text));
      expect(ofDashboard.length).toBeGreaterThan(30);
      for (const query of [
        ...ofDashboard,
        ...queries.map(({ source }) => source),
        ...EXAMPLE_QUERIES,
      ]) {
        const status = query.includes('$status: XRefItemStatus') ? 'FOUND' : 'MISSING';
        const given = ofDashboard.includes(query) ? { ...variables, status } : {};
        const { caller: _, ...expected } = await library.query(query, given);
        expect(await server.query(query, given), query).toMatchObject(expected);
      }
    },
  );

  it('refuses from a worker with the limit, and counts the error', async () => {
    expect(await server.post(ENDLESS)).toMatchObject({
      data: null,
      errors: [{ extensions: { code: 'QUERY_TOO_COSTLY', limit: 110_000 } }],
    });
    const { text } = await server.get('/metrics');
    expect(text).toContain('scenetrace_errors_total{code="QUERY_TOO_COSTLY"} 1');
    expect(text).toMatch(/^scenetrace_workers_resident_memory_bytes [1-9]/m);
  });

  it('makes changes, tells subscribers of them, and sends archives', async () => {
    const query = 'subscription { graphChanged { added { nodes { file { name } } } } }';
    const events = await fetch(`${server.url}?query=${encodeURIComponent(query)}`, {
      headers: { accept: 'text/event-stream' },
    });
    appendFileSync(`${library.folder}/new.png`, 'x');
    // A long body is not even parsed here, and still finds its lane.
    expect(await server.traced(REINDEX + ' '.repeat(40_000))).toMatchObject({
      lane: 'changes',
      data: { reindex: { state: 'SUCCEEDED' } },
    });
    let received = '';
    for await (const chunk of events.body!) {
      if ((received += Buffer.from(chunk).toString()).includes('new.png')) break;
    }

    const client = createClient({ url: server.url });
    const { planCollect } = await client.request(PlanDeliveryDocument, { scenes: ['sh010.max'] });
    const path = `${tempFolder()}/shot.zip`;
    await client.downloadArchive(planCollect.id, path);
    expect(readdirSync(unzip(path).folder)).toContain('sh010.max');
    await expect(client.archive('t0000x')).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });

  onUnix('answers small queries while long ones and an index cannot get on', async () => {
    await Promise.all([server.query(MEDIUM), server.query(REINDEX)]);
    const resumes = [server.suspend('queries'), server.suspend('changes')];
    const order: string[] = [];
    const long = [MEDIUM, `query Refused ${ENDLESS}`, CHECK, REINDEX].map((query) =>
      server.post(query).then(({ code }) => (order.push('long'), code)),
    );
    for (let round = 0; round < 3; round++) {
      await Promise.all([server.query(SMALL), server.get('/health'), server.get('/metrics')]);
      order.push('small');
    }
    for (const resume of resumes) resume();
    expect(await Promise.all(long)).toEqual([undefined, 'QUERY_TOO_COSTLY', undefined, undefined]);
    expect(order.join()).toBe('small,small,small,long,long,long,long');
  });

  it('ends its subscriptions and its workers when it stops', async () => {
    const events = await fetch(`${server.url}?query=subscription{graphChanged{at}}`, {
      headers: { accept: 'text/event-stream' },
    });
    const [received] = await Promise.all([events.text(), server.close()]);
    expect(received).toContain('event: complete');
    const pids = server.linesOf('worker started').map(({ workerPid }) => workerPid);
    expect(pids.filter(isRunning)).toEqual([]);
    expect(server.logs.filter(({ level }) => level >= 40)).toEqual([]);
  });
});

describe.runIf(inject('stores').sqlite)('a long query', () => {
  let library: Library;
  let server: Server;
  beforeAll(async () => {
    library = await sampleLibrary();
    server = await serverOn(library, { cost: 1e12, answerBytes: 1e12, memory: 100 });
    await server.query(MEDIUM);
  });
  afterAll(() => server.close().then(() => library.close()));

  it('that no cost limit ends is refused for its memory, and the worker lives on', async () => {
    expect((await server.post(ENDLESS)).errors).toMatchObject([
      { extensions: { code: 'QUERY_TOO_LARGE', limit: 100 } },
    ]);
    expect(server.linesOf('worker died')).toEqual([]);
  });

  it('keeps its turn while its answer is not taken, and lets medium ones pass', async () => {
    const slow = server.begin(namesUnder('n'.repeat(2e6)));
    await once(slow, 'response');
    let isAnswered = false;
    const next = server.post(LARGE).finally(() => (isAnswered = true));
    await server.query(MEDIUM);
    expect(isAnswered).toBe(false);
    slow.destroy();
    expect((await next).errors).toBeUndefined();
  });

  onUnix('costs its worker its life if that does not notice the client leave', async () => {
    const pid = server.pidOf('queries');
    server.suspend('queries');
    const left = server.begin(MEDIUM);
    await once(left, 'finish');
    await server.query(SMALL);
    left.destroy();
    await soon(() => isRunning(pid)).toBe(false);
    await server.query(MEDIUM);
  });

  onUnix('gets an error when its worker dies, and the next query a new worker', async () => {
    server.suspend('queries');
    const answer = server.post(MEDIUM);
    for (let round = 0; round < 3; round++) await server.query(SMALL);
    process.kill(server.pidOf('queries'), 'SIGKILL');
    expect(await answer).toMatchObject({ status: 500, code: 'WORKER_FAILED' });
    await server.query(MEDIUM);
  });

  onUnix('is not answered from a new, empty store when the file has gone', async () => {
    const ended = server.linesOf('worker died').length;
    process.kill(server.pidOf('queries'), 'SIGKILL');
    await soon(() => server.linesOf('worker died').length).toBeGreaterThan(ended);
    rmSync(library.store.location);
    expect(await server.post(MEDIUM)).toMatchObject({ status: 200, code: 'STORE_UNAVAILABLE' });
    expect(existsSync(library.store.location)).toBe(false);
  });
});
