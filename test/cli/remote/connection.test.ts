import { once } from 'node:events';
import { createServer, request as forward, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { Transport } from '../../../src/cli/session/remote/transport.ts';
import { openSqliteStore } from '../../../src/graph/store/sqlite/open.ts';
import { OPTIONS_HEADER } from '../../../src/server/client-options.ts';
import { runHere } from '../../support/cli-in-process.ts';
import { libraryOn, type Library } from '../../support/library.ts';
import { gate, storeWith, testServer, WRITER } from '../../support/server.ts';
import { tempFolder } from '../../support/temp.ts';

let library: Library;
beforeAll(async () => {
  const numbered = (count: number, name: (n: number) => string) =>
    Array.from({ length: count }, (_, n) => name(n));
  const folder = tempFolder({
    'wood.png': '',
    'set.max': buildScene({ bitmaps: ['wood.png'] }),
    'wide.max': buildScene({
      assets: numbered(1010, (n) => `${n}.png`).map((path) => ({ type: 'Bitmap', path })),
    }),
    'top.max': buildScene({ xrefs: ['wide.max'] }),
    ...Object.fromEntries(
      numbered(120, (n) => `shot${n}.max`).map((name, n) => [
        name,
        buildScene({ xrefs: ['set.max', `shot${n >> 3}.max`] }),
      ]),
    ),
  });
  library = libraryOn(await openSqliteStore(`${tempFolder()}/store.db`), folder);
  await library.index();
});
afterAll(() => library.close());

const run = (line: string, url: string) =>
  runHere([...line.split(' '), '--server', url], {
    cwd: library.folder,
    env: { SCENETRACE_TOKEN: WRITER.secret },
  });

async function listening(listener: RequestListener) {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => void server.close().closeAllConnections();
  onTestFinished(close);
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close };
}

/** Passes requests on. `cuts` picks those whose answer it does not wait for. */
function proxyTo(url: string, { cuts = /^$/, drops = '' }): Promise<{ url: string }> {
  return listening(async (request, response) => {
    const body = await text(request);
    const { [drops]: _, ...headers } = request.headers;
    const isCut = cuts.test(body);
    forward(url, { method: 'POST', headers, agent: false }, (answer) =>
      isCut ? answer.resume() : answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
    ).end(body);
    if (isCut) response.writeHead(504).end('Gateway Timeout');
  });
}

async function errorAt(url: string) {
  const { code, stdout, stderr, json } = await run('uses wood.png --json', url);
  expect(code).toBe(2);
  expect(stdout + stderr).not.toContain(WRITER.secret);
  return `${json().error.code}: ${json().error.message}`;
}

it('says that nothing listens', async () => {
  const { url, close } = await listening(() => {});
  close();
  expect(await errorAt(url)).toMatch(/^SERVER_UNREACHABLE: .*nothing listens there/);
});

it.each([
  [200, 'text/html', '<html>', 'NOT_A_SERVER'],
  [401, 'text/plain', 'Sign in', 'NOT_A_SERVER'],
  [200, 'application/json', `{"errors":[{"message":"${WRITER.secret}"}]}`, 'NOT_A_SERVER'],
  [200, 'application/json', 'null', 'NOT_A_SERVER'],
  [502, 'text/html', 'Bad Gateway', 'SERVER_UNREACHABLE'],
])('knows another server by its %i %s, case %#', async (status, type, body, code) => {
  const { url } = await listening((_, response) =>
    response.writeHead(status, { 'content-type': type }).end(body),
  );
  expect(await errorAt(url)).toMatch(new RegExp(`^${code}: .*HTTP ${status}`));
});

it('knows a wrong path of the right server', async () => {
  const { url } = await testServer(library);
  expect(await errorAt(url.replace('graphql', 'api'))).toMatch(/^NOT_A_SERVER/);
});

it('follows no redirect', async () => {
  let visits = 0;
  const other = await listening((_, response) => (visits++, response.end()));
  const location = `${other.url}/${WRITER.secret}`;
  const { url } = await listening((_, response) => response.writeHead(307, { location }).end());
  expect(await errorAt(url)).toContain(
    `SERVER_REDIRECTS: ${url}/graphql redirects to ${other.url}`,
  );
  expect(visits).toBe(0);
});

it('refuses a server that passes over its options, as release 0.1 does', async () => {
  const { url } = await proxyTo((await testServer(library)).url, { drops: OPTIONS_HEADER });
  expect(await errorAt(url)).toMatch(/^SERVER_TOO_OLD/);
});

it.each([
  ['uses wood.png', { cost: 8000 }],
  ['deps top.max', {}],
])('has all of %s where a page does not hold it', async (line, limits) => {
  const { url, logs } = await testServer(library, { limits });
  const { json: _, ...served } = await run(line, url);
  const args = [...line.split(' '), '--store', library.store.location];
  expect(await runHere(args, { cwd: library.folder })).toMatchObject({ ...served, code: 0 });
  expect(logs.filter(({ operation }) => /Page$/.test(operation)).length).toBeGreaterThan(1);
});

it('sends spaces until a slow answer comes', async () => {
  const { open, opened } = gate();
  const find = async (...args: [any]) => (await opened, library.store.find(...args));
  const { url } = await testServer({ ...library, store: storeWith(library.store, { find }) });
  const watching = await listening((request, response) => {
    const options = { method: 'POST', headers: request.headers, agent: false };
    request.pipe(
      forward(url, options, (answer) =>
        answer.once('data', open).pipe(response.writeHead(answer.statusCode!, answer.headers)),
      ),
    );
  });
  const transport = new Transport(watching.url);
  onTestFinished(() => transport.close());
  expect(await transport.post({ query: '{ folders { path } }' }, { keepAliveMs: 1 })).toEqual({
    data: { folders: [{ path: library.folder }] },
  });
});

it('follows a change in the journal when a proxy gives up on it', async () => {
  const server = await testServer(library, { allowWrites: true });
  const { url } = await proxyTo(server.url, { cuts: /mutation (Apply|Undo)/ });
  const moved = await run('move wood.png oak.png --apply --json', url);
  expect(moved).toMatchObject({ code: 0, stderr: expect.stringContaining('connection was lost') });
  expect(moved.json().state).toBe('APPLIED');
  expect((await run(`undo ${moved.json().id} --json`, url)).json().state).toBe('UNDONE');
  expect(server.logs.filter(({ operation }) => operation === 'ApplyRetarget')).toHaveLength(1);
});

it('fails where such a change never arrived', async () => {
  const server = await testServer(library);
  const { url } = await proxyTo(server.url, { cuts: /mutation Apply/ });
  expect(await run('move wood.png oak.png --apply', url)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('HTTP 504'),
  });
});
