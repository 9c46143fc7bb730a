import { setImmediate } from 'node:timers/promises';
import { isSlow } from '../../../paths/io/pace.ts';
import type { Reading, ReadTask } from '../reading.ts';
import { bytesAhead, fetchAhead, type FetchedFile } from './fetch-file.ts';
import { Ring } from './ring.ts';

/** How much may be fetched and not yet read. */
const AHEAD = { files: 96, bytes: 32 * 1024 * 1024 };

export type FileReader<Result = Reading> = (
  task: ReadTask,
  fetched?: FetchedFile | null,
) => Promise<Result>;

interface Entry<Result> {
  task: ReadTask;
  size: number;
  fetching?: Promise<FetchedFile | null>;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

/** Reads files one at a time and in order. On a slow disk it fetches the next ones meanwhile. */
export class ReadQueue<Result> {
  readonly #read: FileReader<Result>;
  #entries: Entry<Result>[] = [];
  /** So many of the first entries are being fetched, or were. */
  #ahead = 0;
  #ring = new Ring(AHEAD.bytes);
  #isReading = false;

  constructor(read: FileReader<Result>) {
    this.#read = read;
  }

  add(task: ReadTask, size: number): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#entries.push({ task, size, resolve, reject });
      this.#fetchMore();
      if (!this.#isReading) void this.#readAll();
    });
  }

  /** The files that wait are never answered. */
  clear(): void {
    this.#entries = [];
    this.#ahead = 0;
    // Fetches under way still write to the old one.
    this.#ring = new Ring(AHEAD.bytes);
  }

  async #readAll(): Promise<void> {
    this.#isReading = true;
    for (let entry; (entry = this.#entries.shift());) {
      const ring = this.#ring;
      if (entry.fetching) {
        this.#ahead--;
        // The other fetches go on to their next steps only when the event loop turns.
        await setImmediate();
      }
      const reading = this.#read(entry.task, entry.fetching && (await entry.fetching));
      await reading.then(entry.resolve, entry.reject);
      if (entry.fetching) ring.returnOldest();
      this.#fetchMore();
    }
    this.#isReading = false;
  }

  #fetchMore(): void {
    while (this.#ahead < AHEAD.files && isSlow()) {
      const entry = this.#entries[this.#ahead];
      if (!entry) return;
      const room = this.#ring.take(bytesAhead(entry.task, entry.size));
      if (!room) return;
      entry.fetching = fetchAhead(entry.task, entry.size, room);
      this.#ahead++;
    }
  }
}
