import { isImageName } from '../../formats/image/index.ts';
import { File, type FileRow } from '../../graph/model/files.ts';
import { Reference } from '../../graph/model/references.ts';
import type { Where } from '../../graph/query/where.ts';
import { findEachInSlices } from '../../graph/store/memory.ts';
import { scan } from '../../graph/store/scan.ts';
import type { ReaderPool } from '../read/workers/pool.ts';
import { resolverFor, storedReading } from '../resolve/documents.ts';
import {
  updateAfterReading,
  updateAfterResolving,
  type FileUpdate,
} from '../resolve/file-update.ts';
import type { Run } from '../run.ts';
import { Saver, weightOf } from '../save/saver.ts';

/** How far reading may run ahead of the store. It bounds the memory of a run. */
const AHEAD = { files: 256, bytes: 128 * 1024 * 1024, filesPerWorker: 3 };
const ROWS_PER_WRITE = 10_000;
const FILES_PER_WRITE = 500;
const FILES_PER_PAGE = 4000;

// By path, so that neighbours share the cached listings of their directories.
const order = ['path'] as const;

/** Reads and stores the files that match and await it. */
export async function readPending(
  run: Run,
  pool: ReaderPool,
  which: Where<FileRow>,
): Promise<void> {
  const where = { ...which, pending: 'READ' } as const;
  const total = await run.store.count(File, where);
  if (total === 0) return;

  const read = (file: FileRow) => readOne(run, pool, file);
  const saver = new Saver(run);
  let done = 0;
  for await (const files of scan(run.store, File, { where, order }, FILES_PER_PAGE)) {
    saver.makeRoom();
    let batch: FileUpdate[] = [];
    let weight = 0;
    for await (const update of readAhead(files, read, pool.workers * AHEAD.filesPerWorker)) {
      batch.push(update);
      weight += weightOf(update);
      if (update.after.kind === 'SCENE') run.report.scenesRead++;
      run.progress('read', ++done, Math.max(done, total));
      if (weight < ROWS_PER_WRITE && batch.length < FILES_PER_WRITE) continue;
      await saver.save(batch);
      [batch, weight] = [[], 0];
    }
    await saver.save(batch);
  }
}

/** Follows the paths again of the files that match and were marked for it. */
export async function resolvePending(
  run: Run,
  pool: ReaderPool,
  which: Where<FileRow>,
): Promise<void> {
  const where = { ...which, pending: 'RESOLVE' } as const;
  const total = await run.store.count(File, where);
  if (total === 0) return;

  const saver = new Saver(run);
  let done = 0;
  for await (const files of scan(run.store, File, { where, order }, 200)) {
    saver.makeRoom();
    const ids = files.map(({ id }) => id);
    const stored = await findEachInSlices(run.store, Reference, 'sceneId', ids, {
      order: ['position'],
    });
    const updates = files.map(async (file, index) => {
      if (file.kind === 'SCENE') return updateAfterResolving(run, file, stored[index] ?? []);
      // A script or a package is small, and reading it again also takes up a new code page.
      if (file.coverage === null) return readOne(run, pool, file);
      return updateAfterReading(run, file, await storedReading(run.store, file));
    });
    await saver.save(await Promise.all(updates));
    run.report.scenesResolved += files.filter((file) => file.kind === 'SCENE').length;
    done += files.length;
    run.progress('resolve', done, Math.max(done, total));
  }
}

async function readOne(run: Run, pool: ReaderPool, file: FileRow): Promise<FileUpdate> {
  const { id, path, name } = file;
  const { codePage = null } = (await resolverFor(run, file)).settings;
  const reading = await pool.read(
    { id, path, name, codePage: codePage === null ? null : String(codePage) },
    sizeOf(file),
  );
  return updateAfterReading(run, file, reading);
}

/** Gives the updates in order. `least` files are under way however large they are. */
async function* readAhead(
  files: readonly FileRow[],
  start: (file: FileRow) => Promise<FileUpdate>,
  least: number,
) {
  const running: Promise<FileUpdate>[] = [];
  let bytes = 0;
  const isFull = () =>
    running.length > least && (running.length >= AHEAD.files || bytes > AHEAD.bytes);

  for (const file of files) {
    const result = start(file);
    // A failure is thrown when its turn comes, and must not count as unhandled until then.
    result.catch(() => {});
    running.push(result);
    bytes += sizeOf(file);
    while (isFull()) {
      const oldest = await (running.shift() as Promise<FileUpdate>);
      bytes -= sizeOf(oldest.before);
      yield oldest;
    }
  }
  for (const result of running) yield await result;
}

/** As a measure of the work. Of an image only the header is read. */
function sizeOf({ name, size }: FileRow): number {
  return isImageName(name) ? 0 : (size ?? 0);
}
