import { statSync, utimesSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { encodePng } from '../../../src/formats/image/encode-png.ts';
import { File } from '../../../src/graph/model/files.ts';
import { Indexer } from '../../../src/ingest/pipeline/indexer.ts';
import { fetchAhead } from '../../../src/ingest/read/fetch/fetch-file.ts';
import { ReadQueue } from '../../../src/ingest/read/fetch/read-queue.ts';
import { Ring } from '../../../src/ingest/read/fetch/ring.ts';
import readFile from '../../../src/ingest/read/read-file.ts';
import { callDisk } from '../../../src/paths/io/call-disk.ts';
import { HelperProcess } from '../../../src/paths/io/helper-process.ts';
import { isSlow } from '../../../src/paths/io/pace.ts';
import { testStore } from '../../support/stores.ts';
import { tempFolder } from '../../support/temp.ts';

vi.mock('../../../src/paths/io/pace.ts', { spy: true });
vi.mock('../../../src/paths/io/call-disk.ts', { spy: true });

const setSlow = (slow: boolean) => void vi.mocked(isSlow).mockReturnValue(slow);
const taskOf = (folder: string, name: string) => ({
  id: name,
  name,
  path: `${folder}/${name}`,
  codePage: null,
});

beforeEach(() => {
  vi.mocked(callDisk).mockClear();
  setSlow(true);
});

describe('on a slow disk', () => {
  it('each kind of file gives what it gives on a quick one', async () => {
    const files = {
      'a.max': buildScene({ bitmaps: ['a.png'] }),
      'a.max.scenetrace.json': '{',
      'packed.max': buildScene({ compression: 'gzip', padding: 500_000 }),
      'large.max': buildScene({ bitmaps: ['b.png'], padding: 9_000_000 }),
      'empty.max': '',
      'folder.max/inside': '',
      'a.png': encodePng({ width: 2, height: 1, data: new Uint8Array(6) }),
      'long.mtl': `${'# nothing\n'.repeat(30_000)}map_Kd far.png\n`,
      'a.ms': 'fileIn "b.ms"',
    };
    const folder = tempFolder(files);
    const names = [
      ...Object.keys(files).filter((name) => !name.includes('/')),
      'folder.max',
      'gone.max',
    ];
    const readAll = () => {
      const queue = new ReadQueue(readFile);
      return Promise.all(names.map((name) => queue.add(taskOf(folder, name), 2 ** 20)));
    };
    const asked = vi.spyOn(HelperProcess.prototype, 'ask');
    const slow = await readAll();
    for (const { value } of asked.mock.settledResults) expect(value).not.toBeNull();
    expect(asked.mock.calls.map(([name]) => name)).toContain('readRanges');
    setSlow(false);
    expect(slow).toEqual(await readAll());
    for (const text of ['MANIFEST_INVALID', 'b.png', 'far.png', 'NOT_A_FILE', 'FILE_NOT_FOUND'])
      expect(JSON.stringify(slow)).toContain(text);
  });

  it.each([
    [1000, 97],
    [10 * 2 ** 20, 3],
  ])('of files with %i bytes, %i are held at once', (size, held) => {
    const folder = tempFolder();
    const queue = new ReadQueue(() => new Promise(() => {}));
    for (let at = 0; at < 300; at++) void queue.add(taskOf(folder, `${at}.max`), size);
    const paths = vi.mocked(callDisk).mock.calls.map(([, [path]]) => path);
    expect(paths.filter((path) => path !== folder)).toHaveLength(held);
    expect(paths.filter((path) => path === folder)).toHaveLength(1);
  });

  it('no file is fetched over one that is yet to be read', () => {
    const steps = fc.array(fc.option(fc.integer({ min: 1, max: 10 }), { freq: 2 }), {
      size: 'medium',
    });
    const property = fc.property(steps, (lengths) => {
      const [ring, lent] = [new Ring(20), [] as [Buffer, number][]];
      lengths.forEach((length, mark) => {
        if (length === null) return void (lent.shift(), ring.returnOldest());
        const room = ring.take(length);
        if (room) lent.push([room.fill(mark), mark]);
        expect(room?.length ?? lent.length).toBeGreaterThanOrEqual(room ? length : 1);
        expect(lent.every(([bytes, own]) => bytes.every((byte) => byte === own))).toBe(true);
      });
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it('a scene that is saved after its fetch keeps the size and time of what was fetched', async () => {
    const first = buildScene({ bitmaps: ['first.png'] });
    const task = taskOf(tempFolder({ 'a.max': first }), 'a.max');
    utimesSync(task.path, 1000, 1000);
    const fetched = await fetchAhead(task, first.length);
    writeFileSync(task.path, buildScene({ bitmaps: ['second.png'], padding: 9000 }));
    expect(await readFile(task, fetched)).toMatchObject({
      fields: { size: first.length, modifiedMs: 1_000_000 },
      references: [{ storedPath: 'first.png' }],
    });
  });

  it('a scene that is saved between its ends and its middle is left for the next run', async () => {
    const task = taskOf(
      tempFolder({ 'a.max': buildScene({ padding: 300_000, compression: 'gzip' }) }),
      'a.max',
    );
    const fetched = await fetchAhead(task, 0);
    utimesSync(task.path, 1000, 1000);
    expect(await readFile(task, fetched)).toMatchObject({
      problem: { code: 'CHANGED_WHILE_READ' },
      retry: true,
    });
  });

  it.each([true, false])(
    'a scene saved after the walk has its new size (slow: %s)',
    async (slow) => {
      setSlow(slow);
      const folder = tempFolder({ 'a.max': buildScene() });
      const store = await testStore();
      const indexer = new Indexer(store, { workers: 0 });
      onTestFinished(() => indexer.close());
      const holdBack = async () => {
        writeFileSync(`${folder}/a.max`, buildScene({ padding: 9000 }));
        utimesSync(`${folder}/a.max`, 1000, 1000);
        return [];
      };
      await indexer.index(folder, { holdBack });
      const { size } = statSync(`${folder}/a.max`);
      expect(await store.find(File)).toMatchObject([{ size, modifiedMs: 1_000_000 }]);
    },
  );

  it('calls are answered although the helper is lost', async () => {
    vi.spyOn(HelperProcess.prototype, 'ask').mockResolvedValueOnce(null);
    expect(await callDisk('list', [tempFolder({ a: '' })])).toEqual([{ name: 'a', kind: 'file' }]);

    const { execPath } = process;
    process.execPath = `${tempFolder()}/absent`;
    const helper = new HelperProcess();
    process.execPath = execPath;
    expect(await helper.ask('list', ['/'])).toBeNull();
  });
});
