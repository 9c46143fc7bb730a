import { ScenetraceError } from '../../errors.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import { ContentPack, rowCountOf } from '../../graph/model/contents/pack/pack.ts';
import { SearchedDirectory, type SearchedDirectoryRow } from '../../graph/model/folders.ts';
import { ensure } from '../../graph/query/change.ts';
import { inSlices, StoreMemoryError } from '../../graph/store/memory.ts';
import { searchedDirectoryRows } from '../discover/outside.ts';
import type { FileUpdate } from '../resolve/file-update.ts';
import type { Run } from '../run.ts';
import { refusedUpdate, writeTooLarge } from './too-large.ts';
import { written } from './write-updates.ts';

const FILES_PER_DISK_CACHE = 4000;

/** When a batch is too large for the store, files of this weight are tried alone at once. */
const HEAVY = 5000;

export class Saver {
  readonly #run: Run;
  #files = 0;
  #directories = 0;

  constructor(run: Run) {
    this.#run = run;
  }

  /** Stores whole files at once: no reader sees, and no kill leaves, half of a scene. */
  async save(updates: readonly FileUpdate[]): Promise<void> {
    if (updates.length === 0) return;
    const run = this.#run;
    const looks = run.takeSearchedDirectories();
    this.#files += updates.length;
    this.#directories += looks.length;
    const searched = await searchedDirectoryRows(run, looks);
    try {
      await writeTogether(run, updates, searched);
    } catch (error) {
      if (!(error instanceof StoreMemoryError)) throw error;
      await run.write([ensure(SearchedDirectory, searched)]);
      await writeApart(run, updates);
    }
  }

  /**
   * Now and then drops what is known of the disk, which would grow with the library; never so often
   * that it costs more than one listing for each file. Call it only when every update is saved,
   * since a searched directory must hold the very listing that a search saw.
   */
  makeRoom(): void {
    if (this.#files < Math.max(FILES_PER_DISK_CACHE, this.#directories)) return;
    this.#run.forgetDisk();
    this.#files = this.#directories = 0;
  }
}

/** Roughly how many rows an update takes. */
export function weightOf({ rows, targets }: FileUpdate): number {
  const packed = rows?.[ContentPack.name]?.map(rowCountOf)[0] ?? 0;
  return Object.values(rows ?? {}).reduce(
    (sum, list) => sum + list.length,
    1 + packed + 3 * targets.length,
  );
}

async function writeTogether(
  run: Run,
  updates: readonly FileUpdate[],
  searched: SearchedDirectoryRow[] = [],
): Promise<void> {
  try {
    if (await written(run, updates, searched, isUnreadScene)) return;
  } catch (error) {
    if (!mayBeOneFiles(error)) throw error;
  }
  // Another indexer has newer word of one of these, which is left to it; or one has bad rows,
  // or is not as new as it seemed.
  for (const update of updates) await writeAlone(run, update, searched);
}

/** For files that need more memory together than the store has. */
async function writeApart(run: Run, updates: readonly FileUpdate[]): Promise<void> {
  const light = updates.filter((update) => weightOf(update) < HEAVY);
  const heavy = updates.filter((update) => weightOf(update) >= HEAVY);
  for (const group of [light, ...heavy.map((update) => [update])]) {
    await inSlices(group, (slice) => writeTogether(run, slice), {
      tooLarge: (update, error) => writeTooLarge(run, update, error),
    });
  }
}

/** A file whose rows are refused counts as unreadable, or it would stop this run and every next one. */
async function writeAlone(
  run: Run,
  update: FileUpdate,
  searched: SearchedDirectoryRow[],
): Promise<void> {
  try {
    await written(run, [update], searched);
  } catch (error) {
    if (!mayBeOneFiles(error) || update.before.pending !== 'READ') throw error;
    // Where the fault is not the file's after all, this fails too and ends the run.
    await written(run, [await refusedUpdate(run, update.before, error)], searched);
  }
}

/** A store names its own troubles, such as a full disk or a lost connection. */
function mayBeOneFiles(error: unknown): boolean {
  return !(error instanceof ScenetraceError) || error.code === 'VALUE_TOO_LONG';
}

/** Such a file most likely has no facts to remove, and asking that takes one statement for dozens. */
function isUnreadScene({ before }: FileUpdate): boolean {
  return before.readState === null && isSceneName(before.name);
}
