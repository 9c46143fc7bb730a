import fs from 'node:fs/promises';
import { constants, type Stats } from 'node:fs';
import type { FolderRow } from '../../graph/model/folders.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { statIfPresent } from '../../ingest/discover/listing.ts';
import { realFileSystem } from '../../paths/file-system.ts';
import { baseName, isInside, parentOf } from '../../paths/local-path.ts';
import { extensionOf } from '../../text/extension.ts';
import { fold } from '../../text/fold.ts';
import { AccessForecast } from '../disk/access/forecast.ts';
import { checkFree } from '../disk/durable.ts';
import { CheckedOutRefusal, Refusal } from '../types.ts';
import { checkOutsAt, isHeldBy } from './check-outs.ts';

/** What a file must pass to be touched. A plan, an apply and an undo ask the same questions. */
export class Guards {
  readonly #store: GraphStore;
  readonly #folders: readonly FolderRow[];
  readonly #user: string | null;
  readonly #mayLeave: boolean;
  readonly #forecast: AccessForecast | null;
  /** So that a thousand frames do not list their new folder a thousand times. */
  readonly #listings = new Map<string, Map<string, string>>();

  /**
   * `mayLeave` lets files outside the indexed folders be read, created and removed again.
   * `forecasts` also asks whether a file would keep its access. That may make an empty file for a
   * moment, so it is for the plans of those who may write. Writing checks the real copy.
   */
  constructor(
    store: GraphStore,
    folders: readonly FolderRow[],
    user: string | null,
    mayLeave: boolean,
    forecasts = false,
  ) {
    this.#store = store;
    this.#folders = folders;
    this.#user = user;
    this.#mayLeave = mayLeave;
    this.#forecast = forecasts ? new AccessForecast() : null;
  }

  isIndexed(path: string): boolean {
    return this.#folders.some((folder) => isInside(folder.path, path));
  }

  async readable(path: string): Promise<Stats> {
    this.#checkInside(path);
    const stats = await statIfPresent(path);
    if (!stats?.isFile()) throw new Refusal('The file is no longer there.');
    await this.#checkNoLink(path);
    return stats;
  }

  /** For replacing or removing. A copy that we made may be removed though it is read-only. */
  async writable(path: string, isOurCopy = false): Promise<Stats> {
    const stats = await this.readable(path);
    // The bits count even for root, whom the system would let through.
    if (!isOurCopy && ((stats.mode & 0o222) === 0 || !(await mayWrite(path)))) {
      throw new Refusal('The file is read-only.');
    }
    await checkFolderWritable(parentOf(path));
    await checkContainerLock(path);
    // Ahead of the check-out, which a plan may override.
    if (!isOurCopy) await this.#forecast?.check(path, stats, parentOf(path));
    await this.#checkNotCheckedOut(path);
    return stats;
  }

  /** The destination may lie on a disk that cannot hold the file's owner or access list. */
  async movable(path: string, destination: string): Promise<Stats> {
    await this.creatable(destination);
    await this.#forecast?.check(path, await this.readable(path), await nearestFolder(destination));
    return this.writable(path);
  }

  async creatable(path: string): Promise<void> {
    this.#checkInside(path);
    const folder = await nearestFolder(path);
    if (!(await fs.stat(folder)).isDirectory()) throw new Refusal(`${folder} is not a folder.`);
    await this.#checkNoLink(folder);
    await checkFolderWritable(folder);
    await checkFree(path);
    // A check-out outlasts a save that deletes the file and writes it anew.
    await this.#checkNotCheckedOut(path);
    // To 3ds Max, a name in another letter case is the same file.
    if (folder !== parentOf(path)) return;
    const names = this.#listings.get(folder) ?? (await namesIn(folder));
    this.#listings.set(folder, names);
    const twin = names.get(fold(baseName(path)));
    if (twin) await checkFree(`${folder}/${twin}`);
  }

  #checkInside(path: string): void {
    if (this.#mayLeave || this.isIndexed(path)) return;
    throw new Refusal(`${path} is outside the indexed folders.`);
  }

  /** The graph holds real paths, so a link on the way was put there since. */
  async #checkNoLink(path: string): Promise<void> {
    const real = await realFileSystem.realPath(path);
    if (fold(real) === fold(path)) return;
    const where = this.isIndexed(real) ? `to ${real}` : 'outside the indexed folders';
    throw new Refusal(`A link leads ${path} ${where}.`);
  }

  async #checkNotCheckedOut(path: string): Promise<void> {
    const other = (await checkOutsAt(this.#store, path)).find((row) => !isHeldBy(row, this.#user));
    if (other) throw new CheckedOutRefusal(`The file is checked out by ${other.user}.`);
  }
}

/** The closest above a path that exists. */
async function nearestFolder(path: string): Promise<string> {
  let folder = parentOf(path);
  while (folder !== parentOf(folder) && !(await statIfPresent(folder))) folder = parentOf(folder);
  return folder;
}

async function checkContainerLock(path: string): Promise<void> {
  if (extensionOf(path) !== 'maxc') return;
  const lock = (await namesIn(parentOf(path))).get(fold(`${baseName(path)}.lock`));
  if (lock) throw new Refusal(`Someone is editing the container: its lock file ${lock} is there.`);
}

async function checkFolderWritable(folder: string): Promise<void> {
  // On Windows a folder's read-only attribute means something else.
  const isMarked = process.platform !== 'win32' && ((await fs.stat(folder)).mode & 0o222) === 0;
  if (isMarked || !(await mayWrite(folder)))
    throw new Refusal(`The folder ${folder} is read-only.`);
}

/** By their folded form. */
async function namesIn(folder: string): Promise<Map<string, string>> {
  return new Map((await fs.readdir(folder)).map((name) => [fold(name), name]));
}

function mayWrite(path: string): Promise<boolean> {
  return fs.access(path, constants.W_OK).then(
    () => true,
    () => false,
  );
}
