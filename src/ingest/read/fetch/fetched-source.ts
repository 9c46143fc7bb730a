import { randomUUID } from 'node:crypto';
import { closeSync, openSync, statSync } from 'node:fs';
import { descriptorSource, readUpTo } from '../../../maxfile/compound/source.ts';
import type { ByteSource, ReadRanges } from '../../../maxfile/compound/types.ts';
import { callDisk } from '../../../paths/io/call-disk.ts';
import { READ_ONLY } from '../../../paths/io/handles.ts';
import { isSlow, noteWait } from '../../../paths/io/pace.ts';
import { isSameSave, statusOf, type Status } from '../../../formats/file-status.ts';

const SMALLEST_WINDOW = 16 * 1024;
const LARGEST_WINDOW = 4 * 1024 * 1024;
const WINDOWS = 8;
/** A sector of the FAT may interrupt a stream. */
const SEQUENCE_GAP = 8192;

interface Window {
  position: number;
  bytes: Buffer;
}

/** A file of which all or a part was fetched. The rest is read when it is asked for. */
export class FetchedSource implements ByteSource {
  readonly size: number;
  readonly #path: string;
  readonly #status: Status;
  readonly #fetched: Window[];
  /** The latest first. */
  #windows: Window[] = [];
  #fd: number | undefined;
  #session: string | undefined;
  #isClosed = false;

  constructor(path: string, status: Status, head: Buffer, tail: Buffer | null) {
    this.size = status.size;
    this.#path = path;
    this.#status = status;
    this.#fetched = [{ position: 0, bytes: head }];
    if (tail?.length) this.#fetched.push({ position: status.size - tail.length, bytes: tail });
  }

  readInto(target: Uint8Array, position: number): number {
    // Its memory and its descriptor may belong to another file by now.
    if (this.#isClosed) throw new Error(`${this.#path} was read after it was closed.`);
    const end = Math.min(position + target.length, this.size);
    let at = position;
    while (at < end) {
      const holds = (window: Window) => window.position <= at && at < endOf(window);
      const window = this.#fetched.find(holds) ?? this.#windows.find(holds);
      if (window) {
        at += window.bytes.copy(target, at - position, at - window.position, end - window.position);
      } else if (!isSlow() || end - at >= LARGEST_WINDOW) {
        return at - position + this.#readFromDisk(target.subarray(at - position), at);
      } else if (!this.#addWindow(at, end - at)) break;
    }
    return at - position;
  }

  manyAtOnce(): ReadRanges | null {
    if (this.#fetched[0]?.bytes.length === this.size || !isSlow()) return null;
    const session = (this.#session ??= randomUUID());
    return (ranges) => callDisk('readRanges', [this.#path, session, ranges], ranges.length);
  }

  /** Whether what was read after the fetch may be of another save. */
  hasChanged(): boolean {
    if (this.#fd === undefined && this.#session === undefined) return false;
    const now = statSync(this.#path, { throwIfNoEntry: false });
    return !now || !isSameSave(this.#status, statusOf(now));
  }

  close(): void {
    if (this.#fd !== undefined && !this.#isClosed) closeSync(this.#fd);
    this.#isClosed = true;
  }

  /** Near reads share a round trip, and those in sequence take ever more at once. */
  #addWindow(position: number, needed: number): boolean {
    const before = this.#windows.find(
      (window) => position >= endOf(window) && position - endOf(window) <= SEQUENCE_GAP,
    );
    const ahead = Math.min(2 * (before?.bytes.length ?? 0), LARGEST_WINDOW);
    const length = Math.min(Math.max(needed, ahead, SMALLEST_WINDOW), this.size - position);
    const bytes = readUpTo({ readInto: this.#readFromDisk }, position, length);
    const others = this.#windows.filter((window) => window !== before);
    this.#windows = [{ position, bytes }, ...others].slice(0, WINDOWS);
    return bytes.length > 0;
  }

  readonly #readFromDisk = (target: Uint8Array, position: number): number => {
    const start = performance.now();
    this.#fd ??= openSync(this.#path, READ_ONLY);
    const count = descriptorSource(this.#fd, this.size).readInto(target, position);
    noteWait(performance.now() - start, 1, count);
    return count;
  };
}

function endOf({ position, bytes }: Window): number {
  return position + bytes.length;
}
