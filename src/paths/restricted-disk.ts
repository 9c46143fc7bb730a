import { digest } from '../text/digest.ts';
import { fold } from '../text/fold.ts';
import type { Found } from './disk-snapshot.ts';
import { Disk, type FolderContents } from './disk.ts';
import { isInside, joinPath, parentOf } from './local-path.ts';
import type { DiskEntry } from './types.ts';

export const REFUSED =
  'was not looked at: it leads outside the indexed folders, mappings and search paths.';

/**
 * A disk on which a search finds nothing outside some folders, and cannot tell what exists there.
 * A path is refused by its spelling before any of it is looked at, and again at each link.
 */
export class RestrictedDisk extends Disk {
  /** The search wanted to look outside. */
  hasRefused = false;
  readonly #disk: Disk;
  readonly #roots: readonly string[];
  readonly #sceneFolder: string;
  readonly #id: string;

  constructor(disk: Disk, roots: readonly string[], sceneFolder: string) {
    super();
    this.#disk = disk;
    this.#roots = roots;
    this.#id = digest(roots.join('\0'));
    this.#sceneFolder = sceneFolder;
  }

  /** No stored path comes here: only project files, and links that a listing has shown. */
  override async locate(path: string): Promise<DiskEntry | null> {
    const isAbove = isInside(parentOf(path), this.#sceneFolder);
    return isAbove ? this.#disk.locate(path) : super.locate(path);
  }

  override find(path: string): Promise<Found> {
    return this.#restricted(path, () => this.#disk.find(path));
  }

  override match(folder: string, pattern: RegExp, start?: string): Promise<Found> {
    return this.#restricted(folder, () => this.#disk.match(folder, pattern, start));
  }

  override async contents(folder: string): Promise<FolderContents> {
    const isAbove = isInside(folder, this.#sceneFolder);
    if (isAbove || (await this.#admission(folder))) return this.#disk.contents(folder);
    return { path: null, items: [], obstacles: this.#refusal(folder).obstacles };
  }

  override read(entry: DiskEntry, maxBytes: number): Promise<Uint8Array> {
    return this.#disk.read(entry, maxBytes);
  }

  /** Shared with the searches that are restricted to the same roots, so that subfolders are walked once. */
  override async remember<Value extends object>(
    key: string,
    make: () => Promise<Value>,
    weigh?: (value: Value) => number,
  ): Promise<Value> {
    const value = await this.#disk.remember(`${this.#id}\0${key}`, make, weigh);
    const { obstacles = [] } = value as { obstacles?: string[] };
    this.hasRefused ||= obstacles.some((obstacle) => obstacle.endsWith(REFUSED));
    return value;
  }

  async #restricted(path: string, look: () => Promise<Found>): Promise<Found> {
    const admits = await this.#admission(path);
    if (!admits) return this.#refusal(path);
    const { entries, obstacles } = await look();
    return entries.every(admits) ? { entries, obstacles } : this.#refusal(path);
  }

  /** Null for a path that must not be looked at; otherwise the test of where it may lead. */
  async #admission(asked: string): Promise<((entry: DiskEntry) => boolean) | null> {
    const path = joinPath(asked);
    const root = this.#roots.find((each) => isInside(fold(each), fold(path)));
    if (root === undefined) return null;
    const real = [...this.#roots, (await this.#disk.locate(root))?.path ?? root];
    const admits = (entry: DiskEntry) => real.some((each) => isInside(each, entry.path));

    const segments = path.split('/');
    for (let count = root.split('/').length; count <= segments.length; count++) {
      const { entries } = await this.#disk.find(segments.slice(0, count).join('/'));
      if (!entries.every(admits)) return null;
      if (entries.length === 0) break;
    }
    return admits;
  }

  #refusal(path: string): Found {
    this.hasRefused = true;
    return { entries: [], obstacles: [`${path} ${REFUSED}`] };
  }
}
