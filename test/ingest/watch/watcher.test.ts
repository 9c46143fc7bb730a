import { appendFileSync, mkdirSync, renameSync, rmSync, symlinkSync, watch } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { StoreUnavailableError } from '../../../src/errors.ts';
import { File } from '../../../src/graph/model/files.ts';
import type { Parameters } from '../../../src/graph/store/neo4j/connection.ts';
import { openSqliteStore } from '../../../src/graph/store/sqlite/open.ts';
import { Backlog } from '../../../src/ingest/watch/backlog.ts';
import { stillBeingSaved } from '../../../src/ingest/watch/settle.ts';
import { Watcher, type WatchOptions } from '../../../src/ingest/watch/watcher.ts';
import { parseMapping } from '../../../src/paths/mappings.ts';
import { each, filesNamed, materialX, verdictsIn } from '../../support/answers.ts';
import { indexedLibrary, libraryOn, type Library } from '../../support/library.ts';
import { storeWith } from '../../support/server.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder, writeFiles } from '../../support/temp.ts';
import { eventually, uses } from '../../support/watching.ts';

const NEVER = 3_600_000;
const sqlite = { name: 'sqlite', create: () => openSqliteStore(':memory:') } as const;

/** Resolves after the first run. Unless an interval is given, only events can start another. */
async function watching(library: Library, options: WatchOptions = {}) {
  const [reports, notices]: [any[], string[]] = [[], []];
  const watcher = new Watcher(library, {
    settleMs: 20,
    intervalMs: NEVER,
    onReport: (report) => reports.push(report),
    onNotice: (message) => notices.push(message),
    ...options,
  });
  onTestFinished(() => watcher.close());
  await eventually(() => reports.length + notices.length).toBeGreaterThan(0);
  return { reports, notices };
}

const relative = (library: Library, path: string) => path.replace(`${library.folder}/`, '');

const files = (library: Library) =>
  eventually(async () => {
    const where = { folderId: { present: true } };
    const rows = await library.store.find(File, { where, order: ['path'] });
    return rows.map(({ path }) => relative(library, path));
  });

const statuses = (library: Library) =>
  eventually(async () => {
    const { references } = await library.query('{ references { nodes { storedPath status } } }');
    return references.nodes.map(({ storedPath, status }: any) => `${storedPath} ${status}`);
  });

describeStores('watching', (engine) => {
  it('takes up what changed before it began, then saves, moves and deletes', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses('old.png') });
    const at = (name: string) => `${library.folder}/${name}`;
    writeFiles(library.folder, { 'maps/deep/x.png': '' });
    await watching(library);
    await files(library).toEqual(['a.max', 'maps/deep/x.png']);

    writeFiles(library.folder, { 'a.max.tmp': uses('P:\\art\\deep\\x.png'), '._a.max': '' });
    rmSync(at('a.max'));
    renameSync(at('a.max.tmp'), at('a.max'));
    await statuses(library).toEqual(['P:\\art\\deep\\x.png FOUND_ELSEWHERE']);

    renameSync(at('maps'), at('art'));
    await statuses(library).toEqual(['P:\\art\\deep\\x.png OK']);
    writeFiles(library.folder, { 'art/deep/y.png': '', '.git/objects/z': '' });
    await files(library).toEqual(['a.max', 'art/deep/x.png', 'art/deep/y.png']);

    rmSync(at('art'), { recursive: true });
    mkdirSync(at('art/deep'), { recursive: true });
    await statuses(library).toEqual(['P:\\art\\deep\\x.png MISSING']);
    writeFiles(library.folder, { 'art/deep/x.png': '' });
    await statuses(library).toEqual(['P:\\art\\deep\\x.png OK']);
  });

  it('follows documents as they and their textures come, change and go', async () => {
    const library = await indexedLibrary(engine, {
      's/a.max': uses('P:\\look.mtlx'),
      ...filesNamed('wood.png'),
    });
    const verdicts = () => eventually(() => verdictsIn(library));
    await watching(library);

    writeFiles(library.folder, { 'look.mtlx': materialX('wood.png', 'stone.png') });
    await verdicts().toEqual(each('USED', 'look.mtlx', 'wood.png'));
    writeFiles(library.folder, filesNamed('stone.png'));
    await verdicts().toEqual(each('USED', 'look.mtlx', 'wood.png', 'stone.png'));
    writeFiles(library.folder, { 'look.mtlx': materialX('stone.png') });
    await verdicts().toEqual({ ...each('USED', 'look.mtlx', 'stone.png'), 'wood.png': 'NOT_USED' });
    rmSync(`${library.folder}/look.mtlx`);
    await verdicts().toEqual(each('NOT_USED', 'wood.png', 'stone.png'));
  });

  it('mends references outside the folder and behind links', async () => {
    const [share, linked] = [tempFolder(), tempFolder({ 'sub/keep.txt': '' })];
    const paths = ['Q:\\maps\\wood\\x.png', 'Q:\\t.<UDIM>.exr', 'link\\sub\\y.png'];
    const library = await indexedLibrary(engine, { 'a.max': uses(...paths) });
    symlinkSync(linked, `${library.folder}/link`, 'junction');
    await library.index({ settings: { mappings: [parseMapping(`Q:\\=${share}`)] } });
    await watching(library);
    const are = (...all: string[]) =>
      statuses(library).toEqual(paths.map((path, index) => `${path} ${all[index]}`));

    writeFiles(share, { 'MAPS/wood/X.png': '' });
    await are('OK', 'MISSING', 'MISSING');
    writeFiles(share, { 't.1001.exr': '' });
    await are('OK', 'OK', 'MISSING');
    writeFiles(linked, { 'sub/y.png': '' });
    await are('OK', 'OK', 'OK');
    rmSync(`${share}/MAPS/wood/X.png`);
    await are('MISSING', 'OK', 'OK');
  });

  it('keeps the graph of a folder that goes away, and goes on when it is back', async () => {
    const library = await indexedLibrary(engine, { 'sub/a.max': uses() });
    const { notices } = await watching(library);
    const away = `${tempFolder()}/away`;
    renameSync(library.folder, away);
    await eventually(() => notices).toEqual([expect.stringContaining('does not exist')]);
    await files(library).toEqual(['sub/a.max']);

    writeFiles(away, { 'sub/b.txt': '' });
    renameSync(away, library.folder);
    await files(library).toEqual(['sub/a.max', 'sub/b.txt']);
    writeFiles(library.folder, { 'sub/c.txt': '' });
    await files(library).toEqual(['sub/a.max', 'sub/b.txt', 'sub/c.txt']);
    expect(notices.slice(1)).toEqual([`${library.folder} is back.`]);
  });

  it('loses no change while the store is away', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses() });
    let away = false;
    const write = (changes: any) =>
      away ? Promise.reject(new StoreUnavailableError('Away.')) : library.store.write(changes);
    const flaky = libraryOn(storeWith(library.store, { write }), library.folder);
    const { notices } = await watching(flaky, { intervalMs: 200 });
    away = true;
    writeFiles(library.folder, { 'b.txt': '' });
    await eventually(() => notices).toEqual([expect.stringContaining('Away.')]);
    away = false;
    await files(library).toEqual(['a.max', 'b.txt']);
    await eventually(() => notices.slice(1)).toEqual(['Watching again.']);
  });

  it('does not read a scene that is still growing, and keeps its facts', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses('x.png'), 'b.max': uses() });
    const next = uses('y.png');
    writeFiles(library.folder, { 'a.max': next.subarray(0, 700), 'b.max': uses('z.png') });
    const holdBack = async ({ id }: any) => {
      appendFileSync(`${library.folder}/a.max`, next.subarray(700));
      const held = await stillBeingSaved(library.store, id, 1, new AbortController().signal);
      return held.map((file) => file.id);
    };
    expect(await library.indexer.refresh([library.folder], { holdBack })).toMatchObject([
      { changed: 2, scenesRead: 1 },
    ]);
    await statuses(library).toEqual(['x.png MISSING', 'z.png MISSING']);
    await watching(library, { poll: true });
    await statuses(library).toEqual(['y.png MISSING', 'z.png MISSING']);
  });
});

it('sees a deep folder go in the run that also looks at the top', async () => {
  const library = await indexedLibrary(sqlite, { 'a/b/c/x.txt': '', 'y.txt': '' });
  rmSync(`${library.folder}/a/b/c`, { recursive: true });
  const paths = [`${library.folder}/y.txt`, `${library.folder}/a/b/c`];
  expect(await library.indexer.refresh(paths)).toMatchObject([{ removed: 1 }]);
});

it('polls without asking for a watch', async () => {
  const library = await indexedLibrary(sqlite, { 'a.max': uses('x.png') });
  const system = { recursive: false, watch: () => expect.unreachable() };
  const { notices } = await watching(library, { poll: true, intervalMs: 20, system });
  writeFiles(library.folder, { 'x.png': '' });
  await statuses(library).toEqual(['x.png OK']);
  expect(notices).toEqual([]);
});

it('gives back its watches and polls when the system has no more', async () => {
  const library = await indexedLibrary(sqlite, { 'a.max': uses(), 'b/c/d.txt': '' });
  let open = 0;
  const scarce = (...args: Parameters<typeof watch>) => {
    if (open === 2) throw Object.assign(new Error(), { code: 'ENOSPC' });
    open++;
    return watch(...args).on('close', () => open--);
  };
  const system = { recursive: false, watch: scarce as any };
  const { notices } = await watching(library, { intervalMs: 20, system });
  writeFiles(library.folder, { 'b/c/e.txt': '' });
  await files(library).toContain('b/c/e.txt');
  expect(notices).toEqual([expect.stringContaining('polled')]);
  expect(open).toBe(0);
});

it('opens one watch for a tree where the system has such, and none inside it', async () => {
  const library = await indexedLibrary(sqlite, { 'a.max': uses(), 'b/c/d.txt': '' });
  const watches = new Map<string, any>();
  const fake = (path: string, { recursive }: any, hear: any) => {
    watches.set(path, { recursive, hear });
    return { on() {}, close: () => watches.delete(path) };
  };
  await watching(library, { system: { recursive: true, watch: fake as any } });
  const inside = [...watches].filter(([path]) => path.startsWith(library.folder));
  expect(inside).toMatchObject([[library.folder, { recursive: true }]]);
  writeFiles(library.folder, { 'b/c/e.txt': '' });
  watches.get(library.folder).hear('rename', 'b\\c\\e.txt');
  await files(library).toContain('b/c/e.txt');
});

it('takes a burst in one run, even one that overflows the queue of events', async () => {
  const library = await indexedLibrary(sqlite, { 'a/a.txt': '', 'b/b.txt': '' });
  const { reports } = await watching(library);
  const at = (index: number) => `${library.folder}/a/${index === 0 ? 'a' : index}.txt`;
  // Two events each, and nothing reads them meanwhile.
  for (let index = 0; index < 9000; index++) renameSync(at(index), at(index + 1));
  writeFiles(library.folder, { 'b/lost.txt': '' });
  await files(library).toEqual(['a/9000.txt', 'b/b.txt', 'b/lost.txt']);
  await eventually(() => reports.filter(({ added }) => added > 0)).toMatchObject([{ added: 2 }]);
});

it('neither indexes nor hears a store that lies in the folder', async () => {
  const folder = tempFolder({ 'a.max': uses() });
  const library = libraryOn(await openSqliteStore(`${folder}/graph.db`), folder);
  onTestFinished(() => library.close());
  await library.index();
  expect(await library.index()).toMatchObject({ added: 0, changed: 0 });

  const scopes: string[] = [];
  const refresh = library.indexer.refresh.bind(library.indexer);
  library.indexer.refresh = (paths, options) => (scopes.push(...paths), refresh(paths, options));
  await watching(library);
  for (const name of ['b.txt', 'c.txt']) {
    writeFiles(folder, { [name]: '' });
    await files(library).toContain(name);
  }
  await files(library).toEqual(['a.max', 'b.txt', 'c.txt']);
  expect(scopes.filter((path) => path.includes('graph.db'))).toEqual([]);
});

it('waits for a directory to fall quiet, but not for ever', () => {
  const backlog = new Backlog(100);
  backlog.add('/quiet', 'a', 0);
  const taken: string[] = [];
  for (let now = 0; now <= 1000; now += 20) {
    backlog.add('/busy', 'log', now);
    taken.push(...backlog.take(now).map(({ directory }) => `${directory} ${now}`));
  }
  expect(taken).toEqual(['/quiet 100', '/busy 1000']);
});
