import { isEmpty } from '../../graph/events/change-summary.ts';
import { summariseFirstIndexing, summariseIndexing } from '../../graph/events/derive.ts';
import type { FileRow } from '../../graph/model/files.ts';
import { Directory, Folder, type FolderRow } from '../../graph/model/folders.ts';
import { update, type Change } from '../../graph/query/change.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { Disk } from '../../paths/disk.ts';
import { folderIgnoreTest, type IgnoreTest } from '../discover/ignore.ts';
import { storeFileTest } from '../discover/store-files.ts';
import { Affected } from '../resolve/affected.ts';
import { Resolvers } from '../resolvers.ts';
import type { IndexReport, Progress, Run } from '../run.ts';
import { historyOfDepartures } from '../save/history/departures.ts';
import { writeAnySize } from './large-writes.ts';

export interface RunOptions {
  onProgress?: (progress: Progress) => void;
  /** Stops the run between two writes. The next run finishes the work. */
  signal?: AbortSignal;
  /** Read every file again, changed or not. */
  force?: boolean;
}

export class IndexRun implements Run {
  readonly store: GraphStore;
  readonly folder: FolderRow;

  readonly folders: readonly FolderRow[];
  readonly disk: Disk;
  readonly resolvers: Resolvers;
  readonly isForced: boolean;
  readonly isIgnored: IgnoreTest;
  readonly affected = new Affected();
  readonly report: IndexReport;
  isFirst = false;
  hasWritten = false;
  /** It changed more than the remembered listings of searched directories, so its end is an event. */
  hasChangedGraph = false;
  readonly #options: RunOptions;
  readonly #looked = new Set<string>();
  #newLooks: string[] = [];
  readonly #departing: (readonly FileRow[])[] = [];

  constructor(
    store: GraphStore,
    folder: FolderRow,
    folders: readonly FolderRow[],
    options: RunOptions,
  ) {
    this.store = store;
    this.folder = folder;
    this.folders = folders;
    this.#options = options;
    this.disk = new Disk({ onLook: (path) => this.#look(path) });
    this.resolvers = new Resolvers(folders, this.disk);
    this.isForced = options.force ?? false;
    const [isOwn, isLeftOut] = [storeFileTest(store), folderIgnoreTest(folder)];
    this.isIgnored = (path) => isLeftOut(path) || isOwn(path);
    this.report = {
      folder: folder.path,
      added: 0,
      changed: 0,
      removed: 0,
      scenesRead: 0,
      scenesResolved: 0,
    };
  }

  async write(changes: readonly Change[]): Promise<void> {
    this.#options.signal?.throwIfAborted();
    const mark = update(Folder, { id: this.folder.id, unfinished: false }, { unfinished: true });
    const history = await historyOfDepartures(this.store, this.#departing.splice(0).flat());
    const known = this.isFirst ? summariseFirstIndexing(changes, this.folder.id) : null;
    const summary = known ?? (await summariseIndexing(this.store, changes));
    await writeAnySize(this.store, changes, summary, [mark, ...history]);
    this.hasWritten = true;
    this.hasChangedGraph ||= !isEmpty(summary) || changes.some(({ kind }) => kind === Directory);
  }

  noteDepartures(files: readonly FileRow[]): void {
    this.#departing.push(files);
  }

  progress(phase: Progress['phase'], done: number, total: number | null): void {
    this.#options.signal?.throwIfAborted();
    this.#options.onProgress?.({ folder: this.folder.path, phase, done, total });
  }

  takeSearchedDirectories(): string[] {
    return this.#newLooks.splice(0);
  }

  forgetDisk(): void {
    this.disk.clear();
    this.#looked.clear();
    this.#newLooks = [];
  }

  #look(path: string): void {
    if (this.#looked.has(path)) return;
    this.#looked.add(path);
    this.#newLooks.push(path);
  }
}
