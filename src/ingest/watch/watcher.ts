import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, ScenetraceError } from '../../errors.ts';
import type { FolderRow } from '../../graph/model/folders.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { childPrefix } from '../../paths/local-path.ts';
import { storeFileTest } from '../discover/store-files.ts';
import type { Indexer } from '../pipeline/indexer.ts';
import type { IndexReport } from '../run.ts';
import { Alarm } from './alarm.ts';
import { Backlog } from './backlog.ts';
import { coverageOf, watchedFolders, type Coverage } from './coverage.ts';
import {
  DirectoryWatches,
  OutOfWatchesError,
  thisSystem,
  type WatchSystem,
} from './directory-watches.ts';
import { OutageNotices } from './outage-notices.ts';
import { Scopes } from './scopes.ts';
import { stillBeingSaved } from './settle.ts';

export const DEFAULT_INTERVAL_MS = 30_000;
export const DEFAULT_SETTLE_MS = 1000;
/** Every so many checks walk everything, for the changes that no event tells of. */
const CHECKS_PER_WALK = 20;
const RETRY_MS = 5000;

export interface WatchOptions {
  /** Real paths of or in indexed folders. Without them, all that the store has, now or later. */
  folders?: readonly string[];
  /** Walk at every interval, and ask the system for no events. */
  poll?: boolean;
  intervalMs?: number;
  /** How long a directory must be quiet, and a file unchanged, before it is read. */
  settleMs?: number;
  /** After each run, also one that found nothing. */
  onReport?: (report: IndexReport) => void;
  /** Something went away or came back, or it had to turn to polling. */
  onNotice?: (message: string) => void;
  system?: WatchSystem;
}

/** Keeps the graph of indexed folders current, from now until it is closed. It never fails. */
export class Watcher {
  readonly #store: GraphStore;
  readonly #indexer: Indexer;
  readonly #options: WatchOptions;
  readonly #intervalMs: number;
  readonly #settleMs: number;
  readonly #backlog: Backlog;
  readonly #outages: OutageNotices;
  readonly #scopes = new Scopes();
  readonly #alarm = new Alarm();
  readonly #stop = new AbortController();
  readonly #ended: Promise<void>;
  /** Null while polling. */
  #watches: DirectoryWatches | null;
  #coverage: Coverage | null = null;
  #checks = 0;
  #nextCheckMs = 0;
  #owesWalk = true;

  constructor(services: { store: GraphStore; indexer: Indexer }, options: WatchOptions = {}) {
    this.#store = services.store;
    this.#indexer = services.indexer;
    this.#options = options;
    this.#intervalMs = options.intervalMs ?? DEFAULT_INTERVAL_MS;
    this.#settleMs = options.settleMs ?? DEFAULT_SETTLE_MS;
    this.#backlog = new Backlog(this.#settleMs);
    this.#outages = new OutageNotices(options.onNotice);
    this.#watches = options.poll ? null : this.#newWatches(options.system ?? thisSystem);
    this.#ended = this.#loop();
  }

  /** A run under way stops between two writes, and the next one finishes it. */
  close(): Promise<void> {
    this.#stop.abort();
    this.#alarm.ringBy(0);
    return this.#ended;
  }

  #newWatches(system: WatchSystem): DirectoryWatches {
    const isStoreFile = storeFileTest(this.#store);
    return new DirectoryWatches(system, {
      onChange: (directory, name) => {
        if (name !== null && isStoreFile(childPrefix(directory) + name)) return;
        this.#backlog.add(directory, name);
        this.#alarm.ringBy(performance.now() + this.#settleMs);
      },
      onFlood: () => void (this.#owesWalk = true),
    });
  }

  async #loop(): Promise<void> {
    const { signal } = this.#stop;
    while (!signal.aborted) {
      try {
        await this.#step();
        this.#outages.end('', 'Watching again.');
        if (!signal.aborted) await this.#alarm.sleepUntil(this.#wakeMs());
      } catch (error) {
        if (signal.aborted) break;
        this.#outages.begin('', `${messageOf(error)} Watching goes on when that is over.`);
        this.#owesWalk = true;
        await sleep(Math.min(RETRY_MS, this.#intervalMs), null, { signal }).catch(() => null);
      }
    }
    this.#watches?.close();
  }

  #wakeMs(): number {
    return this.#owesWalk || !this.#scopes.isEmpty
      ? 0
      : Math.min(this.#backlog.dueMs, this.#nextCheckMs);
  }

  async #step(): Promise<void> {
    const isCheck = performance.now() >= this.#nextCheckMs;
    const walks =
      this.#owesWalk || (isCheck && (!this.#watches || ++this.#checks % CHECKS_PER_WALK === 0));
    this.#owesWalk = false;
    // Watches come before the walk, so that nothing falls between the two.
    const coverage = walks || !this.#coverage ? await this.#cover() : this.#coverage;
    for (const { path, error } of walks || isCheck ? coverage.folders : []) {
      this.#scopes.add(path, walks || error ? path : undefined);
    }
    await this.#scopes.addChanges(this.#store, coverage, this.#backlog.take());

    const scopes = this.#scopes.take();
    for (const [folder, paths] of scopes) await this.#refresh(folder, paths);
    if (this.#watches && (isCheck || scopes.length > 0)) await this.#cover();
    if (isCheck) this.#nextCheckMs = performance.now() + this.#intervalMs;
  }

  async #cover(): Promise<Coverage> {
    const folders = await watchedFolders(this.#store, this.#options.folders ?? null);
    const coverage = await coverageOf(this.#store, folders, this.#watches !== null);
    this.#coverage = coverage;
    try {
      const fresh = (await this.#watches?.cover(coverage)) ?? [];
      const unseen = fresh.map((directory) => ({ directory, names: null }));
      await this.#scopes.addChanges(this.#store, coverage, unseen);
    } catch (error) {
      if (!(error instanceof OutOfWatchesError)) throw error;
      this.#watches?.close();
      [this.#watches, this.#owesWalk] = [null, true];
      this.#options.onNotice?.(
        `The system has no more watches to give (${error.message}), so the folders are now polled ` +
          `every ${this.#intervalMs / 1000} s. On Linux, raise fs.inotify.max_user_watches.`,
      );
    }
    return coverage;
  }

  async #refresh(folder: string, paths: string[]): Promise<void> {
    const options = {
      signal: this.#stop.signal,
      holdBack: (row: FolderRow) => this.#holdBack(row),
    };
    try {
      const reports =
        paths.length > 0
          ? await this.#indexer.refresh(paths, options)
          : [await this.#indexer.refreshOutside(folder, options)];
      if (this.#outages.end(folder, `${folder} is back.`)) this.#scopes.add(folder, folder);
      for (const report of reports) this.#options.onReport?.(report);
    } catch (error) {
      const code = error instanceof ScenetraceError ? error.code : null;
      if (code === 'FOLDER_UNREACHABLE') this.#outages.begin(folder, messageOf(error));
      // A folder that someone had forgotten meanwhile is simply no longer watched.
      else if (code !== 'NOT_INDEXED') throw error;
    }
  }

  async #holdBack({ id }: FolderRow): Promise<string[]> {
    const files = await stillBeingSaved(this.#store, id, this.#settleMs, this.#stop.signal);
    for (const { directory, name } of files) this.#backlog.add(directory, name);
    return files.map((file) => file.id);
  }
}
