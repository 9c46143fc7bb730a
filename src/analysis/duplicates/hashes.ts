import pLimit from 'p-limit';
import { hash } from 'node:crypto';
import { ReadOnlyStoreError } from '../../errors.ts';
import { ContentHash, type ContentHashRow } from '../../graph/model/content-hashes.ts';
import type { FileRow } from '../../graph/model/files.ts';
import { put } from '../../graph/query/change.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { stampOf, statIfPresent } from '../../ingest/discover/listing.ts';
import type { Problem } from '../../maxfile/problem.ts';
import { realFileSystem } from '../../paths/file-system.ts';
import { hashFile } from '../../paths/hash-file.ts';
import { isPlaceholder } from '../../paths/io/placeholder.ts';
import { causeOf } from '../../paths/listing.ts';

/** Most files of one size differ within this. */
const HEAD_BYTES = 64 * 1024;
const FILES_AT_ONCE = 8;
const ROWS_PER_WRITE = 500;
const NOT_ON_DISK = 'it is not on this disk, and reading it would download it';

/** A file as it is on the disk now. */
export interface Present {
  file: FileRow;
  stamp: string;
  /** Hard links share it, and their data. */
  inode: string;
}

/** Hashes files, and keeps the results in the store for as long as the files stay unchanged. */
export class Hashes {
  /** Files that could not be compared. */
  readonly problems: Problem[] = [];
  readonly #store: GraphStore;
  readonly #rows = new Map<string, ContentHashRow>();
  readonly #unsaved = new Set<ContentHashRow>();
  readonly #inTurn = pLimit(FILES_AT_ONCE);
  #isReadOnly = false;

  constructor(store: GraphStore) {
    this.#store = store;
  }

  /** Those that still have the size that the index knows, with their remembered hashes loaded. */
  async present(files: readonly FileRow[]): Promise<Present[]> {
    const stored = await this.#store.findEach(
      ContentHash,
      'id',
      files.map(({ id }) => id),
    );
    const found = await Promise.all(
      files.map((file, index) =>
        this.#attempt(file, async () => {
          const stats = await statIfPresent(file.path);
          if (stats?.size !== file.size) throw new Error('it has changed since it was indexed');
          const stamp = stampOf(stats);
          const [row] = stored[index] ?? [];
          if (row?.stamp === stamp) this.#rows.set(file.id, row);
          const isHashed = row?.stamp === stamp && row.whole !== null;
          if (!isHashed && (await isPlaceholder(file.path, stats))) throw new Error(NOT_ON_DISK);
          // Some shares give every file the inode 0.
          return {
            file,
            stamp,
            inode: stats.nlink > 1 && stats.ino ? `${stats.dev}:${stats.ino}` : file.id,
          };
        }),
      ),
    );
    return found.filter((each) => each !== null);
  }

  head({ file, stamp }: Present): Promise<string | null> {
    return this.#attempt(file, async () => {
      const known = this.#rows.get(file.id);
      if (known) return known.head;
      const head = hash('sha256', await realFileSystem.read(file.path, HEAD_BYTES));
      return this.#keep({
        id: file.id,
        stamp,
        head,
        whole: (file.size ?? 0) <= HEAD_BYTES ? head : null,
      }).head;
    });
  }

  /** After `head`. */
  whole({ file }: Present): Promise<string | null> {
    return this.#attempt(file, async () => {
      const known = this.#rows.get(file.id) as ContentHashRow;
      return known.whole ?? this.#keep({ ...known, whole: await hashFile(file.path) }).whole;
    });
  }

  /** Now and then on the way too, so that a search that is stopped has not read in vain. */
  async save({ all }: { all: boolean }): Promise<void> {
    if (this.#unsaved.size < (all ? 1 : ROWS_PER_WRITE)) return;
    const rows = [...this.#unsaved];
    this.#unsaved.clear();
    if (this.#isReadOnly) return;
    try {
      await this.#store.write([put(ContentHash, rows)]);
    } catch (error) {
      // They only save the next search some time.
      if (!(error instanceof ReadOnlyStoreError)) throw error;
      this.#isReadOnly = true;
    }
  }

  #keep(row: ContentHashRow): ContentHashRow {
    this.#rows.set(row.id, row);
    this.#unsaved.add(row);
    return row;
  }

  #attempt<T>({ path }: FileRow, work: () => Promise<T>): Promise<T | null> {
    return this.#inTurn(work).catch((error: unknown) => {
      this.problems.push({
        code: 'NOT_COMPARED',
        message: `${path} was not compared: ${causeOf(error)}.`,
      });
      return null;
    });
  }
}
