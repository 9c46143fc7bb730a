import { DiskSnapshot, merge, type Found } from './disk-snapshot.ts';
import { realFileSystem, type FileSystem, type FolderItem } from './file-system.ts';
import { childPrefix, joinPath, parentOf } from './local-path.ts';
import { matchingKeys } from './matching-keys.ts';
import type { DiskEntry } from './types.ts';

export { twinsAmong } from './listing.ts';

/** A look at `FOLDER/*` stands for one into each subfolder, present or yet to come. */
export const ANY_SUBFOLDER = '*';

export interface DiskOptions {
  fileSystem?: FileSystem;
  /** No answer is older than this. By default they are kept until `clear()`. */
  ttlMs?: number;
  /** How many names each of the four caches may hold. */
  maxEntries?: number;
  /**
   * Hears, at least once, of each folder in which a file was sought, whether it exists or not: as
   * it was asked for, and as its real path where that differs.
   */
  onLook?: (folder: string) => void;
  /** Hears of each file whose content was read. */
  onRead?: (entry: DiskEntry) => void;
}

export interface FolderContents {
  /** The real path; null when there is no such folder. */
  path: string | null;
  items: readonly FolderItem[];
  obstacles: string[];
  /** The path also spells other folders, in another letter case. */
  hasTwins?: boolean;
}

/** The disk as 3ds Max would see it, without regard to letter case, and asked each thing once. */
export class Disk {
  readonly #fileSystem: FileSystem;
  readonly #options: DiskOptions;
  #current: { snapshot: DiskSnapshot; expiresAt: number } | null = null;

  constructor(options: DiskOptions = {}) {
    this.#fileSystem = options.fileSystem ?? realFileSystem;
    this.#options = options;
  }

  get platform(): FileSystem['platform'] {
    return this.#fileSystem.platform;
  }

  /** The file or folder at a local path. The exact spelling is preferred in each segment. */
  async locate(path: string): Promise<DiskEntry | null> {
    return (await this.find(path)).entries[0] ?? null;
  }

  /** Like `locate`, with every spelling that exists and with what stood in the way. */
  async find(path: string): Promise<Found> {
    const normal = joinPath(path);
    const snapshot = this.#snapshot();
    await this.#reportLook(snapshot, parentOf(normal));
    return snapshot.entries(normal);
  }

  /** The entries of a folder whose folded names match, by name. All begin with `start`. */
  async match(folder: string, pattern: RegExp, start = ''): Promise<Found> {
    const snapshot = this.#snapshot();
    await this.#reportLook(snapshot, folder);
    return snapshot.within(folder, async (place, listing) => {
      const keys = matchingKeys(listing.byKey, pattern, start);
      const items = keys.flatMap((key) => listing.byKey.get(key) ?? []);
      return merge(await Promise.all(items.map((item) => snapshot.entry(place, listing, item))));
    });
  }

  /** The names and kinds in a folder; none when it is absent or cannot be listed. */
  async list(folder: string): Promise<readonly FolderItem[]> {
    return (await this.contents(folder)).items;
  }

  /** Like `list`, with the folder's real path and with what stood in the way. */
  async contents(folder: string): Promise<FolderContents> {
    const normal = joinPath(folder);
    const snapshot = this.#snapshot();
    await this.#reportLook(snapshot, normal);
    const { entries, obstacles } = await snapshot.folders(normal);
    if (!entries[0]) return { path: null, items: [], obstacles };
    const { items, obstacle } = await snapshot.listing(entries[0].path);
    return {
      path: entries[0].path,
      items,
      obstacles: obstacle ? [obstacle] : [],
      hasTwins: entries.length > 1,
    };
  }

  /** Files were sought in subfolders of this one, without a look for those that it lacks. */
  reportSubfolders(folder: string): void {
    this.#options.onLook?.(childPrefix(folder) + ANY_SUBFOLDER);
  }

  /** Up to `maxBytes` of a file. The bytes are not cached: `remember` what they mean. */
  read(entry: DiskEntry, maxBytes: number): Promise<Uint8Array> {
    this.#options.onRead?.(entry);
    return this.#fileSystem.read(entry.path, maxBytes);
  }

  /** Keeps something worked out from the disk for as long as the disk's own answers. */
  remember<Value extends object>(
    key: string,
    make: () => Promise<Value>,
    weigh?: (value: Value) => number,
  ): Promise<Value> {
    return this.#snapshot().derived.get(key, make, weigh);
  }

  clear(): void {
    this.#current = null;
  }

  // Everything expires together: an answer made from older ones would otherwise outlive the limit.
  #snapshot(): DiskSnapshot {
    const { ttlMs = Infinity, maxEntries = 500_000 } = this.#options;
    const now = performance.now();
    if (!this.#current || now >= this.#current.expiresAt) {
      const snapshot = new DiskSnapshot(this.#fileSystem, maxEntries);
      this.#current = { snapshot, expiresAt: now + ttlMs };
    }
    return this.#current.snapshot;
  }

  async #reportLook(snapshot: DiskSnapshot, folder: string): Promise<void> {
    const { onLook } = this.#options;
    if (!onLook) return;
    onLook(folder);
    for (const { path } of (await snapshot.folders(folder)).entries) {
      if (path !== folder) onLook(path);
    }
  }
}
