import { describe, expect, inject, it, onTestFinished } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { startNeo4j } from '../../scripts/neo4j/server.ts';
import { openStore } from '../../src/graph/store/open.ts';
import type { GraphStore } from '../../src/graph/store/store.ts';
import { libraryOn } from '../support/library.ts';
import { storeWith, testServer } from '../support/server.ts';
import { describeStores } from '../support/stores.ts';
import { tempFolder, writeFiles } from '../support/temp.ts';

const REINDEX = `mutation ($path: String!) {
  reindex(path: $path, wait: true) { id state error { code } } }`;
const USERS = 'query ($path: String!) { impact(path: $path) { totalCount subjects { exists } } }';
const writes = { allowWrites: true };

const scenesUsing = (count: number, bitmaps: string[]) => {
  const scene = buildScene({ bitmaps });
  return Object.fromEntries(Array.from({ length: count }, (_, n) => [`${n}.max`, scene]));
};

function opened(store: GraphStore, folder: string) {
  const library = libraryOn(store, folder);
  onTestFinished(() => library.close());
  return library;
}

describeStores('two indexers and two servers on one store', (engine) => {
  it('agree on the textures that their folders share', async () => {
    const maps = tempFolder({ 'wood.jpg': '' });
    const scenes = scenesUsing(40, ['T:\\wood.jpg', 'T:\\late.jpg']);
    const first = opened(await engine.create(), tempFolder(scenes));
    const second = opened(await openStore(first.store.location), tempFolder(scenes));
    const settings = { mappings: [{ from: 'T:\\', to: maps }] };
    await Promise.all([first.index({ settings }), second.index({ settings })]);
    const servers = [await testServer(first, writes), await testServer(second, writes)];
    const expectUsers = async (path: string, totalCount: number, exists: boolean) => {
      for (const server of servers) {
        const { impact } = await server.query(USERS, { path });
        expect(impact).toEqual({ totalCount, subjects: [{ exists }] });
      }
    };
    await expectUsers('wood.jpg', 80, true);
    await expectUsers('late.jpg', 80, false);

    writeFiles(maps, { 'late.jpg': '' });
    writeFiles(first.folder, scenesUsing(40, ['T:\\late.jpg']));
    const jobs = await Promise.all([
      servers[0]!.query(REINDEX, { path: first.folder }),
      servers[1]!.query(REINDEX, { path: second.folder }),
    ]);
    expect(jobs.map(({ reindex }) => reindex.state)).toEqual(['SUCCEEDED', 'SUCCEEDED']);
    await expectUsers('wood.jpg', 40, true);
    await expectUsers('late.jpg', 80, true);
    const { references } = await first.query('{ references(status: OK) { totalCount } }');
    expect(references.totalCount).toBe(120);
  });
});

const { canStart, skipNeo4j } = inject('stores');

describe.runIf(canStart && !skipNeo4j)('a Neo4j that crashes under a running server', () => {
  it('gives clear errors, then recovers with whole scenes only', { timeout: 400_000 }, async () => {
    const neo4j = await startNeo4j();
    onTestFinished(() => neo4j.close());
    const store = await openStore(neo4j.url);
    const [before, after] = [['a.jpg'], ['b.jpg', 'c.jpg', 'd.jpg']];

    // The crash comes while the first write of the new references is on its way.
    let crash: Promise<void> | undefined;
    const write = (changes: any[]) => {
      const written = store.write(changes);
      const isNew = ({ rows }: any) => rows?.some((row: any) => row.storedPath === 'b.jpg');
      if (changes.some(isNew)) {
        crash ??= new Promise((wait) => setTimeout(wait, 30)).then(() =>
          neo4j.stop({ kill: true }),
        );
      }
      return written;
    };
    const library = opened(storeWith(store, { write }), tempFolder(scenesUsing(200, before)));
    await library.index();
    const server = await testServer(library, writes);
    const pathsOfScenes = async () => {
      const { scenes } = await server.query(
        '{ scenes(first: 1000) { nodes { references { nodes { storedPath } } } } }',
      );
      expect(scenes.nodes).toHaveLength(200);
      return scenes.nodes.map(({ references }: any) =>
        references.nodes.map((r: any) => r.storedPath),
      );
    };

    writeFiles(library.folder, scenesUsing(200, after));
    const { reindex } = await server.query(REINDEX, { path: library.folder });
    await crash;
    expect(reindex).toMatchObject({ state: 'FAILED', error: { code: 'STORE_UNAVAILABLE' } });
    const [health, ready, answer] = await Promise.all([
      server.get('/health'),
      server.get('/ready'),
      server.post('{ scenes { totalCount } }'),
    ]);
    expect([health.status, ready.status, answer.code]).toEqual([200, 503, 'STORE_UNAVAILABLE']);

    await neo4j.start();
    const patience = { timeout: 60_000, interval: 300 };
    await expect.poll(async () => (await server.get('/ready')).status, patience).toBe(200);
    for (const paths of await pathsOfScenes()) expect([before, after]).toContainEqual(paths);
    await expect
      .poll(() => server.query(`{ indexJob(id: "${reindex.id}") { state } }`), patience)
      .toEqual({ indexJob: { state: 'FAILED' } });

    await server.query(REINDEX, { path: library.folder });
    expect(await pathsOfScenes()).toEqual(Array(200).fill(after));
  });
});
