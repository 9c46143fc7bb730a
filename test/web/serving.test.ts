import { expect, it } from 'vitest';
import { dashboard } from '../../src/server/dashboard.ts';
import { Indexer } from '../../src/ingest/pipeline/indexer.ts';
import { READER, send, testServer } from '../support/server.ts';
import { testStore } from '../support/stores.ts';
import { tempFolder, writeFiles } from '../support/temp.ts';

async function serving(folder: string) {
  const store = await testStore();
  const services = { store, indexer: new Indexer(store, { workers: 0 }) };
  return testServer(services, { tokens: [READER], fallback: dashboard(folder) });
}

it('serves the built files without a token, and nothing else', async () => {
  const folder = tempFolder({ 'web/index.html': '<p>', 'web/assets/a.js': '1', 'beside.txt': '' });
  const server = await serving(`${folder}/web`);
  const page = await server.get('/?x');
  expect(page).toMatchObject({
    status: 200,
    text: '<p>',
    headers: { 'cache-control': 'no-store' },
  });
  expect(page.headers['content-security-policy']).toMatch(
    /^default-src 'none'; script-src 'self';/,
  );
  expect((await server.get('/assets/a.js', { 'accept-encoding': 'gzip' })).headers).toMatchObject({
    'content-type': 'text/javascript; charset=utf-8',
    'content-encoding': 'gzip',
    'cache-control': expect.stringContaining('immutable'),
  });
  expect((await server.get('/..%2fbeside.txt')).status).toBe(404);
  expect((await send(new URL('/', server.url).href, { method: 'POST' })).status).toBe(405);
  expect((await server.post('{ historyLimit }')).status).toBe(401);
});

it('says so when it was not built, and serves it once it is', async () => {
  const folder = tempFolder();
  const server = await serving(folder);
  expect((await server.get('/')).code).toBe('DASHBOARD_NOT_BUILT');
  writeFiles(folder, { 'index.html': '<p>' });
  expect((await server.get('/')).text).toBe('<p>');
});
