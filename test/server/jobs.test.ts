import { rmSync, symlinkSync } from 'node:fs';
import { readdir, readlink } from 'node:fs/promises';
import { expect, it, vi } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { put, update } from '../../src/graph/query/change.ts';
import { StoreUnavailableError } from '../../src/errors.ts';
import { IndexJob } from '../../src/graph/model/jobs.ts';
import { JOB_SILENCE_MS, JOBS_KEPT, MAX_OPEN_JOBS } from '../../src/ingest/pipeline/jobs.ts';
import { indexedLibrary, type Library } from '../support/library.ts';
import { gate, storeWith, testServer, type TestServer } from '../support/server.ts';
import { describeStores } from '../support/stores.ts';
import { tempFolder, writeFiles } from '../support/temp.ts';

vi.mock('node:fs/promises', { spy: true });

const FIELDS = 'id state path phase done total added removed scenesRead finishedAt error { code }';
const REINDEX = `mutation ($path: String!, $wait: Boolean, $force: Boolean) {
  reindex(path: $path, wait: $wait, force: $force) { ${FIELDS} } }`;
const usesWood = buildScene({ bitmaps: ['P:\\wood.jpg'] });
const files = { 'Shots/a.max': buildScene(), 'props/b.max': buildScene(), 'wood.jpg': '' };
const writes = { allowWrites: true };

const start = async (server: TestServer, path: string, options = {}) =>
  (await server.query(REINDEX, { path, ...options })).reindex;
const jobOn = async (server: TestServer, id: string) =>
  (await server.query(`{ indexJob(id: "${id}") { ${FIELDS} } }`)).indexJob;
const soon = (read: () => Promise<unknown>) => expect.poll(read, { timeout: 30_000 });

/** The library's indexer, but each run waits half way until `open` or a shutdown. */
function held({ store, indexer }: Library) {
  const { open, opened } = gate();
  const refresh = async (paths: string[], options: any) => {
    options.onProgress({ phase: 'read', done: 1, total: 2 });
    options.signal.addEventListener('abort', open);
    await opened;
    return indexer.refresh(paths, options);
  };
  return { store, indexer: { refresh } as any, open };
}

describeStores('re-index jobs', (engine) => {
  it('take a scene, a part or the folder, in any spelling', async () => {
    const library = await indexedLibrary(engine, files);
    const { folder } = library;
    const server = await testServer(library, writes);
    const run = (path: string, force = false) => start(server, path, { wait: true, force });

    writeFiles(folder, { 'Shots/new.max': usesWood, 'props/b.max': usesWood });
    expect(await run('p:\\SHOTS\\NEW.max')).toMatchObject({
      state: 'SUCCEEDED',
      path: `${folder}/Shots/new.max`,
      added: 1,
    });
    expect(await library.impact('wood.jpg')).toEqual(['1 new.max']);
    expect(await run('b.max')).toMatchObject({ scenesRead: 1 });
    expect(await run(`${folder}/props/../Shots/`, true)).toMatchObject({ scenesRead: 2 });
    rmSync(`${folder}/Shots/new.max`);
    expect(await run(`${folder}/Shots/new.max`)).toMatchObject({ removed: 1 });
    expect(await run('P:\\', true)).toMatchObject({ path: folder, scenesRead: 2 });
    expect(await library.impact('wood.jpg')).toEqual(['1 b.max']);
  });

  it('refuse what lies outside the folders, without looking there', async () => {
    const library = await indexedLibrary(engine, files);
    const { folder } = library;
    const outside = tempFolder({ 'c.max': usesWood });
    symlinkSync(outside, `${folder}/out`, 'junction');
    symlinkSync(`${folder}/out`, `${folder}/props/via`, 'junction');
    symlinkSync(`${folder}/loop`, `${folder}/loop`, 'junction');
    symlinkSync(`${folder}/Shots`, `${folder}/inner`, 'junction');
    const server = await testServer(library, writes);

    vi.clearAllMocks();
    const climb = `../${outside.split('/').at(-1)}`;
    for (const path of [
      ...[outside, `${outside}/c.max`, `${folder}/${climb}`, `${folder}/..`, `${folder}x`],
      ...[climb, '../a.max', '', 'P:\\out\\c.max', `${folder}/props/via`, `${folder}/loop/a`],
    ]) {
      expect((await server.post(REINDEX, { path })).code, path).toBe('NOT_INDEXED');
    }
    const touched = [readdir, readlink].flatMap((spy: any) =>
      spy.mock.calls.map(([at]: any) => at),
    );
    expect(touched).toContain(`${folder}/out`);
    expect(touched.filter((path) => !`${path}/`.startsWith(`${folder}/`))).toEqual([]);
    expect(await library.store.count(IndexJob)).toBe(0);

    const { reindex } = await library.query(REINDEX, { path: `${folder}/inner/a.max` });
    expect(reindex).toMatchObject({ path: `${folder}/Shots/a.max`, state: 'SUCCEEDED' });
    // By now an index run has followed the link.
    expect((await server.post(REINDEX, { path: `${folder}/out/c.max` })).code).toBe('NOT_INDEXED');
  });

  it('show their progress on another server, and join an equal one that waits', async () => {
    const library = await indexedLibrary(engine, files);
    const slow = held(library);
    const [server, other] = [await testServer(slow, writes), await testServer(library)];
    const [first, second] = [await start(server, 'a.max'), await start(server, 'a.max')];
    expect(second.id).not.toBe(first.id);
    expect(await start(server, 'a.max')).toMatchObject({ id: second.id, state: 'QUEUED' });
    const running = { state: 'RUNNING', phase: 'READ', done: 1, total: 2, finishedAt: null };
    await soon(() => jobOn(other, first.id)).toMatchObject(running);
    slow.open();
    await soon(() => jobOn(other, second.id)).toMatchObject({ state: 'SUCCEEDED', error: null });
    const { node } = await other.query(`{ node(id: "${first.id}") { __typename } }`);
    expect(node.__typename).toBe('IndexJob');
  });

  it('fail with the cause when the folder is away', async () => {
    const library = await indexedLibrary(engine, files);
    rmSync(library.folder, { recursive: true });
    expect(await start(await testServer(library, writes), 'a.max', { wait: true })).toMatchObject({
      state: 'FAILED',
      error: { code: 'FOLDER_UNREACHABLE' },
    });
  });

  it('are interrupted by a shutdown, and by the silence of a dead server', async () => {
    const library = await indexedLibrary(engine, files);
    const [server, other] = [await testServer(held(library), writes), await testServer(library)];
    const jobs = [await start(server, 'a.max'), await start(server, 'b.max')];
    await server.close();
    const interrupted = { state: 'FAILED', error: { code: 'JOB_INTERRUPTED' } };
    for (const { id } of jobs) expect(await jobOn(other, id)).toMatchObject(interrupted);

    const lastHeard = (heartbeatMs: number) => {
      const running = { state: 'RUNNING', finishedMs: null, errorCode: null } as const;
      return library.store.write([update(IndexJob, {}, { ...running, heartbeatMs })]);
    };
    await lastHeard(Date.now());
    expect(await jobOn(other, jobs[0].id)).toMatchObject({ state: 'RUNNING', error: null });
    await lastHeard(Date.now() - JOB_SILENCE_MS - 1);
    expect(await jobOn(other, jobs[0].id)).toMatchObject(interrupted);
  });

  it('record their end once the store is back', async () => {
    const library = await indexedLibrary(engine, files);
    let isDown = false;
    const write = (changes: any) =>
      isDown ? Promise.reject(new StoreUnavailableError('Down.')) : library.store.write(changes);
    const slow = held({ ...library, store: storeWith(library.store, { write }) });
    const server = await testServer(slow, writes);
    const { id } = await start(server, 'a.max');
    isDown = true;
    slow.open();
    await soon(async () => server.logs.filter(({ err }) => err).length).toBeGreaterThan(1);
    isDown = false;
    await soon(() => jobOn(server, id)).toMatchObject({ state: 'SUCCEEDED' });
  });

  it('are bounded, in history and in waiting', async () => {
    const library = await indexedLibrary(engine, files);
    await library.query(REINDEX, { path: 'a.max' });
    const [row] = await library.store.find(IndexJob);
    const old = Array.from({ length: 300 }, (_, n) => ({ ...row!, id: `j${n}`, createdMs: n }));
    await library.store.write([put(IndexJob, old)]);
    const server = await testServer(held(library), writes);
    const { id } = await start(server, 'a.max');
    const { indexJobs } = await server.query('{ indexJobs(first: 1) { totalCount nodes { id } } }');
    expect(indexJobs).toEqual({ totalCount: JOBS_KEPT, nodes: [{ id }] });

    for (let n = 1; n < MAX_OPEN_JOBS; n++) await start(server, `P:\\${n}.max`);
    expect((await server.post(REINDEX, { path: 'b.max' })).code).toBe('TOO_MANY_JOBS');
  });
});
