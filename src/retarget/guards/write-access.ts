import type { Stats } from 'node:fs';
import { CheckOut } from '../../graph/model/check-outs.ts';
import type { FolderRow } from '../../graph/model/folders.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { isNeverWalked } from '../../ingest/discover/ignore.ts';
import { statIfPresent } from '../../ingest/discover/listing.ts';
import { realFileSystem } from '../../paths/file-system.ts';
import { baseName, childPrefix, isInside, parentOf } from '../../paths/local-path.ts';
import { fold } from '../../text/fold.ts';
import { AccessForecast } from '../disk/access/forecast.ts';
import type { Right } from '../disk/access/rights.ts';
import { checkFree } from '../disk/durable.ts';
import { entryAt } from '../disk/names.ts';
import { CheckedOutRefusal, Refusal } from '../types.ts';
import { checkOutsAt, idsAt, isHeldBy } from './check-outs.ts';
import { checkContainerLock, checkFolderWritable, mayWrite, namesIn } from './disk-checks.ts';

/** What a file must pass to be touched. A plan, an apply and an undo ask the same questions. */
export class Guards {
  readonly #store: GraphStore;
  readonly #folders: readonly FolderRow[];
  readonly #user: string | null;
  readonly #mayLeave: boolean;
  readonly #forecast: AccessForecast | null;
  /** So that a thousand frames do not list their new folder a thousand times. */
  #listings = new Map<string, Promise<Map<string, string>>>();
  #answers: Map<string, Promise<unknown>> | null = null;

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

  /** For many files at one moment: it asks about each folder, and for the check-outs, only once. */
  remembering(): Guards {
    const forecasts = this.#forecast !== null;
    const guards = new Guards(this.#store, this.#folders, this.#user, this.#mayLeave, forecasts);
    guards.#listings = this.#listings;
    guards.#answers = new Map();
    return guards;
  }

  isIndexed(path: string): boolean {
    return this.#folders.some((folder) => isInside(folder.path, path));
  }

  async readable(path: string): Promise<Stats> {
    this.#checkInside(path);
    const stats = await entryAt(path);
    if (stats?.isSymbolicLink()) await this.#checkNoLink(path);
    if (!stats?.isFile()) throw new Refusal('The file is no longer there.');
    await this.#checkNoLink(parentOf(path));
    return stats;
  }

  /** For replacing or removing. A copy that we made may be removed though it is read-only. */
  async writable(path: string, isOurCopy = false): Promise<Stats> {
    const stats = await this.#changeable(path, isOurCopy);
    // Ahead of the check-out, which a plan may override.
    if (!isOurCopy) await this.#forecast?.check(path, stats, parentOf(path));
    await this.#checkNotCheckedOut(path);
    return stats;
  }

  /** A file that is written anew, as on another volume, must be able to keep its owner and access list. */
  async movable(path: string, destination: string, isRewritten = false): Promise<Stats> {
    await this.creatable(destination);
    const stats = await this.#changeable(path, false);
    const folder = await this.#nearestFolder(destination);
    if (isRewritten || (await this.#volumeOf(folder)) !== (await this.#volumeOf(parentOf(path)))) {
      await this.#forecast?.check(path, stats, folder);
      await this.#forecast?.check(path, stats, parentOf(path));
    }
    await this.#checkNotCheckedOut(path);
    return stats;
  }

  /** For a folder or a link. */
  async removable(path: string): Promise<void> {
    this.#checkInside(path);
    if (!(await entryAt(path))) throw new Refusal('It is no longer there.');
    await this.#checkNoLink(parentOf(path));
    await this.#checkFolderWritable(parentOf(path));
  }

  async creatable(path: string): Promise<void> {
    this.#checkInside(path);
    const folder = await this.#nearestFolder(path);
    if (!(await this.#stat(folder))?.isDirectory()) throw new Refusal(`${folder} is not a folder.`);
    await this.#checkNoLink(folder);
    await this.#checkFolderWritable(folder, folder === parentOf(path) ? 'addFile' : 'addFolder');
    if (folder === parentOf(path)) await checkFree(path);
    // A check-out outlasts a save that deletes the file and writes it anew.
    await this.#checkNotCheckedOut(path);
    // To 3ds Max, a name in another letter case is the same file.
    if (folder !== parentOf(path)) return;
    const names = this.#listings.get(folder) ?? namesIn(folder);
    this.#listings.set(folder, names);
    const twin = (await names).get(fold(baseName(path)));
    if (twin) await checkFree(childPrefix(folder) + twin);
  }

  async #changeable(path: string, isOurCopy: boolean): Promise<Stats> {
    const stats = await this.readable(path);
    // The bits count even for root, whom the system would let through.
    const isReadOnly =
      !isOurCopy && ((stats.mode & 0o222) === 0 || !(await mayWrite(path, 'changeFile')));
    if (isReadOnly && !this.#isNeverWalked(path)) throw new Refusal('The file is read-only.');
    await this.#checkFolderWritable(parentOf(path));
    await checkContainerLock(path);
    return stats;
  }

  /** Such as git's own files, which are read-only by nature and move only with their folder. */
  #isNeverWalked(path: string): boolean {
    const root = this.#folders.find((folder) => isInside(folder.path, path))?.path ?? path;
    return path.slice(root.length).split('/').some(isNeverWalked);
  }

  #checkInside(path: string): void {
    if (this.#mayLeave || this.isIndexed(path)) return;
    throw new Refusal(`${path} is outside the indexed folders.`);
  }

  /** The graph holds real paths, so a link on the way was put there since. */
  async #checkNoLink(path: string): Promise<void> {
    const real = await this.#once('real', path, realFileSystem.realPath);
    if (fold(real) === fold(path)) return;
    const where = this.isIndexed(real) ? `to ${real}` : 'outside the indexed folders';
    throw new Refusal(`A link leads ${path} ${where}.`);
  }

  async #checkNotCheckedOut(path: string): Promise<void> {
    const taken = this.#answers && (await this.#once('check-outs', '', () => this.#takenIds()));
    if (taken && !idsAt(path).some((id) => taken.has(id))) return;
    const other = (await checkOutsAt(this.#store, path)).find((row) => !isHeldBy(row, this.#user));
    if (other) throw new CheckedOutRefusal(`The file is checked out by ${other.user}.`);
  }

  async #takenIds(): Promise<Set<string>> {
    return new Set((await this.#store.find(CheckOut)).map((row) => row.fileId));
  }

  /** The closest above a path that exists. */
  async #nearestFolder(path: string): Promise<string> {
    let folder = parentOf(path);
    while (folder !== parentOf(folder) && !(await this.#stat(folder))) folder = parentOf(folder);
    return folder;
  }

  async #volumeOf(folder: string): Promise<number | undefined> {
    return (await this.#stat(folder))?.dev;
  }

  #stat(folder: string): Promise<Stats | null> {
    return this.#once('stat', folder, statIfPresent);
  }

  #checkFolderWritable(folder: string, right: Right = 'addFile'): Promise<void> {
    return this.#once(right, folder, () => checkFolderWritable(folder, right));
  }

  #once<T>(question: string, path: string, ask: (path: string) => Promise<T>): Promise<T> {
    const key = `${question} ${path}`;
    const answer = (this.#answers?.get(key) as Promise<T> | undefined) ?? ask(path);
    this.#answers?.set(key, answer);
    return answer;
  }
}
