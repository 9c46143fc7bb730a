import pLimit from 'p-limit';
import { ScenetraceError } from '../../errors.ts';
import { setHistoryLimit } from '../../graph/history/entries.ts';
import { allMappings } from '../../graph/model/folder-settings.ts';
import { Alias, Directory, Folder, type FolderRow } from '../../graph/model/folders.ts';
import { put } from '../../graph/query/change.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { Disk } from '../../paths/disk.ts';
import { isInside, parentOf, toLocalPath } from '../../paths/local-path.ts';
import { digest } from '../../text/digest.ts';
import { fold } from '../../text/fold.ts';
import { unreachableError, whyNoFolder, whyUnreachable } from '../discover/reachable.ts';
import type { Reading, ReadTask } from '../read/reading.ts';
import { ReaderPool, type PoolOptions } from '../read/workers/pool.ts';
import type { IndexReport } from '../run.ts';
import { registerFolder, spelledAsIndexed, type SettingsRequest } from './folders.ts';
import { forgetFolder, markUnreachable, runFolder, type RefreshOptions } from './stages.ts';

export interface IndexOptions extends RefreshOptions, SettingsRequest {}

export interface IndexerOptions extends PoolOptions {
  /** How many history entries to keep for each file. The store remembers it from the first run. */
  historyLimit?: number;
}

/** Keeps a store in step with folders on disk. Its runs take turns; a killed one loses nothing. */
export class Indexer {
  readonly #store: GraphStore;
  readonly #pool: ReaderPool;
  readonly #turn = pLimit(1);
  #newHistoryLimit: number | undefined;

  constructor(store: GraphStore, options?: IndexerOptions) {
    this.#newHistoryLimit = options?.historyLimit;
    this.#store = store;
    this.#pool = new ReaderPool(options);
  }

  /** Indexes a folder, or again a part of one that is indexed. */
  index(input: string, options: IndexOptions = {}): Promise<IndexReport> {
    return this.#turn(async () => {
      const given = await spelledAsIndexed(this.#store, toLocalPath(input));
      const path = await spelledAsIndexed(this.#store, await this.#realFolder(given));
      const folder = await registerFolder(this.#store, path, options);
      await this.#rememberLinks(folder, [given, ...allMappings([folder]).map(({ to }) => to)]);
      return this.#run(folder, path === folder.path ? null : [path], options);
    });
  }

  /** Looks again at these files and directories, which may be gone. They lie in indexed folders. */
  refresh(paths: readonly string[], options: RefreshOptions = {}) {
    return this.#turn(async () => {
      const scopes = new Map<FolderRow, string[]>();
      const folders = await this.#store.find(Folder);
      for (const path of paths) {
        const folder = await this.#folderOf(path, folders);
        scopes.set(folder, [...(scopes.get(folder) ?? []), path]);
      }
      const reports: IndexReport[] = [];
      for (const [folder, scope] of scopes) reports.push(await this.#run(folder, scope, options));
      return reports;
    });
  }

  /** Looks again only where the folder's searches went outside it, and does the work it is owed. */
  refreshOutside(path: string, options: RefreshOptions = {}): Promise<IndexReport> {
    return this.#turn(async () => {
      const folder = await this.#folderOf(path, await this.#store.find(Folder));
      return this.#run(folder, [], options);
    });
  }

  /** Takes a folder and its scenes out of the store. No file on disk is touched. */
  forget(input: string): Promise<IndexReport> {
    return this.#turn(async () => {
      const given = await spelledAsIndexed(this.#store, toLocalPath(input));
      const real = (await new Disk().locate(given))?.path;
      const folders = await this.#store.find(Folder);
      const folder = folders.find(({ path }) => path === real || path === given);
      if (!folder) throw new ScenetraceError('NOT_INDEXED', `${given} is not an indexed folder.`);
      return forgetFolder({ store: this.#store, pool: this.#pool }, folder, folders);
    });
  }

  /** One file's facts, through the same workers. Nothing is stored. */
  read(task: ReadTask, size: number): Promise<Reading> {
    return this.#pool.read(task, size);
  }

  close(): Promise<void> {
    return this.#turn(() => this.#pool.close());
  }

  async #run(folder: FolderRow, scope: readonly string[] | null, options: IndexOptions) {
    const store = this.#store;
    const error = await whyUnreachable(store, folder);
    if (error) throw await markUnreachable(this.#store, folder, error);
    if (this.#newHistoryLimit !== undefined) await setHistoryLimit(store, this.#newHistoryLimit);
    this.#newHistoryLimit = undefined;
    return runFolder({ store, pool: this.#pool }, folder, scope, options);
  }

  /** Files are stored under their real paths, and must be found through these as well. */
  async #rememberLinks(folder: FolderRow, paths: readonly string[]): Promise<void> {
    const disk = new Disk();
    for (const path of paths) {
      const realPath = (await disk.locate(path))?.path;
      // The walk records the links that lie inside the folder.
      if (!realPath || fold(realPath) === fold(path) || isInside(folder.path, path)) continue;
      const alias = { id: `a${digest(path)}`, folderId: folder.id, directory: '' };
      await this.#store.write([put(Alias, [{ ...alias, path, realPath }])]);
    }
  }

  async #realFolder(given: string): Promise<string> {
    const found = await new Disk().find(given);
    if (found.entries[0]?.kind === 'folder') return found.entries[0].path;
    const cause = whyNoFolder(found);
    const [known] = await this.#store.find(Folder, { where: { path: given } });
    throw known
      ? await markUnreachable(this.#store, known, cause)
      : unreachableError(given, cause, false);
  }

  async #folderOf(path: string, folders: readonly FolderRow[]): Promise<FolderRow> {
    const holder = folders.find((folder) => isInside(folder.path, path));
    if (holder) return holder;
    const [linked] = await this.#store.find(Directory, {
      where: { path: { in: [path, parentOf(path)] } },
    });
    const folder = folders.find(({ id }) => id === linked?.folderId);
    if (folder) return folder;
    throw new ScenetraceError('NOT_INDEXED', `${path} lies in no indexed folder.`);
  }
}
