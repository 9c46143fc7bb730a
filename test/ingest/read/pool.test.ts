import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { File, Problem } from '../../../src/graph/model/files.ts';
import { Indexer } from '../../../src/ingest/pipeline/indexer.ts';
import { MessageEncoder, MessageDecoder } from '../../../src/ingest/read/workers/message.ts';
import { ReaderPool, type PoolOptions } from '../../../src/ingest/read/workers/pool.ts';
import readFile from '../../../src/ingest/read/read-file.ts';
import { readingOf } from '../../../src/ingest/read/reading.ts';
import { testStore } from '../../support/stores.ts';
import { tempFolder, writeFiles } from '../../support/temp.ts';

/** Does what each file's name says. Its answer's `width` is the thread that gave it. */
const READER = `
  import { existsSync, writeFileSync } from 'node:fs';
  import { setTimeout as sleep } from 'node:timers/promises';
  import { threadId } from 'node:worker_threads';
  export default async ({ name, path }) => {
    if (name.includes('exits')) process.exit(3);
    if (name.includes('throws')) throw new Error('out of its mind');
    while (name.includes('spins'));
    while (name.includes('waits') && !existsSync(path + '.go')) await sleep(5);
    if (name.includes('marks')) writeFileSync(path + '.read', '');
    const fields = { readState: 'COMPLETE', width: threadId, maxVersion: name };
    return { outcome: 'read', fields, problems: [], references: [], rows: {} };
  };`;
const workerModule = pathToFileURL(`${tempFolder({ 'reader.mjs': READER })}/reader.mjs`);

const taskOf = (name: string, folder = '') => ({
  id: name,
  name,
  path: `${folder}/${name}`,
  codePage: null,
});

function poolOf(options: PoolOptions) {
  const pool = new ReaderPool(options);
  onTestFinished(() => pool.close());
  return pool;
}

async function readAll(options: PoolOptions, names: string[]): Promise<any[]> {
  const pool = poolOf({ workerModule, ...options });
  return Promise.all(names.map((name) => pool.read(taskOf(name))));
}

/** The pool's time then passes only when the test says so, however slowly a worker starts. */
function poolOnFakeClock(timeoutMs: number) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  return poolOf({ workerModule, workers: 1, timeoutMs });
}

const summary = (reading: any) => reading.problem?.code ?? reading.fields.maxVersion;

async function indexerOf(options: PoolOptions) {
  const store = await testStore();
  const indexer = new Indexer(store, { workerModule, ...options });
  onTestFinished(() => indexer.close());
  return { store, indexer };
}

describe('the pool of readers', () => {
  it('shares the files among its workers, and starts no more than it may', async () => {
    const names = ['a', 'b', 'c', 'd', 'e', 'f'];
    const readings = await readAll({ workers: 2 }, names);
    expect(readings.map(summary)).toEqual(names);
    expect(new Set(readings.map(({ fields }) => fields.width)).size).toBe(2);
  });

  it('loses only the file that a worker dies on, not those queued around it', async () => {
    const readings = await readAll({ workers: 1 }, ['a', 'exits', 'b', 'throws', 'c']);
    expect(readings.map(summary)).toEqual(['a', 'READER_FAILED', 'b', 'READER_FAILED', 'c']);
    expect(readings[1].retry).toBe(true);
    expect(readings[1].problem.message).toContain('code 3');
    expect(readings[3].problem.message).toContain('out of its mind');
  });

  it('ends a worker that hangs, and gives its queue to a new one', async () => {
    const pool = poolOnFakeClock(4000);
    const queued = ['a', 'spins', 'b'].map((name) => pool.read(taskOf(name)));
    await queued[0];
    vi.advanceTimersByTime(4000);
    const readings = await Promise.all(queued);
    expect(readings.map(summary)).toEqual(['a', 'READ_TIMEOUT', 'b']);
  });

  it('does not count the wait in the queue against a file', async () => {
    const names = Array.from({ length: 22 }, (_, at) => `waits ${at}`);
    const [pool, folder] = [poolOnFakeClock(4000), tempFolder()];
    const queued = names.map((name) => pool.read(taskOf(name, folder)));
    for (const [at, name] of names.entries()) {
      vi.advanceTimersByTime(3999);
      writeFiles(folder, { [`${name}.go`]: '' });
      await queued[at];
    }
    expect((await Promise.all(queued)).map(summary)).toEqual(names);
  });

  it('brings a scene across unchanged, also when its shared rows were sent before', async () => {
    const attributes = [{ name: 'stamp', values: { asset_name: 'hero', size: 1.5 } }];
    const thumbnail = { width: 1, height: 1, rgb: new Uint8Array([1, 2, 3]) };
    const bytes = buildScene({ bitmaps: ['a.png'], xrefs: ['b.max'], attributes, thumbnail });
    const task = taskOf('shot.max', tempFolder({ 'shot.max': bytes }));
    const expected = await readFile(task);
    expect(expected).toMatchObject({ rows: { Script: [{}], Thumbnail: [{}] } });
    const pool = poolOf({ workers: 1 });
    expect([await pool.read(task), await pool.read(task)]).toEqual([expected, expected]);
  });

  it('keeps shared rows apart when both sides forget them', () => {
    const [encoder, decoder] = [new MessageEncoder(), new MessageDecoder()];
    const forgot = [1, 2, 1, 3, 4, 4, 1, 2, 5, 1].map((number) => {
      const Script = [{ id: `s${number}`, text: String(number).repeat(1_500_000) }];
      const message = encoder.encode(readingOf({ rows: { Script } }));
      expect(decoder.decode(structuredClone(message))).toEqual(readingOf({ rows: { Script } }));
      return message.forget;
    });
    expect(forgot).toContain(true);
  });
});

describe('an index run with workers', () => {
  it('stores the other files when a worker dies, and owes the lost one', async () => {
    const { store, indexer } = await indexerOf({ workers: 2 });
    await indexer.index(tempFolder({ 'a.max': '', 'b exits.max': '', 'c.max': '', 'd.max': '' }));
    const files = await store.find(File, { order: ['path'] });
    expect(files.map(({ readState }) => readState)).toEqual([
      'COMPLETE',
      'UNREADABLE',
      'COMPLETE',
      'COMPLETE',
    ]);
    expect(files[1]?.pending).toBe('READ');
    expect(await store.find(Problem)).toMatchObject([
      { fileId: files[1]?.id, code: 'READER_FAILED' },
    ]);
  });

  it('reads only so far past a file that holds it up, while the store answers', async () => {
    const names = Array.from({ length: 600 }, (_, at) => `b marks ${at}.max`);
    const folder = tempFolder(
      Object.fromEntries(['a waits.max', ...names].map((name) => [name, ''])),
    );
    const read = () => readdirSync(folder).filter((name) => name.endsWith('.read')).length;
    const { store, indexer } = await indexerOf({ workers: 2 });
    const run = indexer.index(folder);

    await expect.poll(read, { timeout: 60_000 }).toBeGreaterThan(100);
    await sleep(300);
    expect(read()).toBeLessThan(256);
    expect(await store.count(File, { pending: 'READ' })).toBe(601);
    writeFiles(folder, { 'a waits.max.go': '' });
    expect(await run).toMatchObject({ scenesRead: 601 });
  });
});
