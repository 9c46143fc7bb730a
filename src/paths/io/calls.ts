// The calls to a disk that are made many at a time. They take and give plain data, so that they
// can run in this process or in the helper.
import * as fs from 'node:fs';
import { lstat, readdir } from 'node:fs/promises';
import { promisify } from 'node:util';
import pLimit from 'p-limit';
import { isAbsence } from './absence.ts';
import { Handles, READ_ONLY } from './handles.ts';
import {
  isSameSave,
  isUnallocated,
  kindOf,
  statusOf,
  type Status,
} from '../../formats/file-status.ts';

export interface FolderItem {
  name: string;
  /** `other` is a pipe, a socket or a device. */
  kind: 'file' | 'folder' | 'link' | 'other';
  /** Why it is not known what a `link` really is, as for a DFS folder whose server is away. */
  failure?: Pick<NodeJS.ErrnoException, 'code' | 'message'>;
}

/** How much of a file to fetch: all of it, or else its two ends. */
export interface Portion {
  wholeUpTo: number;
  headBytes: number;
  tailBytes: number;
  /** Not to open a file that takes no room on the disk. */
  onlyAllocated: boolean;
}

export interface Fetched {
  status: Status;
  /** Null for a file that was not opened. */
  head: Buffer | null;
  tail: Buffer | null;
  /** The file is no longer what `status` says, so the bytes may be of two saves. */
  hasChanged: boolean;
}

/** For one file. */
const HANDLES = 64;

// The callback forms cost half as much as those of node:fs/promises.
const [open, read, close] = [promisify(fs.open), promisify(fs.read), promisify(fs.close)];
const handles = new Handles();

export const calls = { list, stat, statAll, fetch, readRanges };

async function list(folder: string): Promise<FolderItem[]> {
  return itemsOf(folder, await readdir(folder, { withFileTypes: true }));
}

export async function itemsOf(
  folder: string,
  entries: readonly fs.Dirent[],
): Promise<FolderItem[]> {
  const items = entries.map((entry) => ({ name: entry.name, kind: itemKindOf(entry) }));
  // A listing on Windows calls every reparse point a link: deduplicated, DFS and cloud files too.
  const settle = async (item: FolderItem) => {
    try {
      item.kind = itemKindOf(await lstat(`${folder.replace(/\/$/, '')}/${item.name}`));
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      item.failure = { code, message };
    }
  };
  const links = items.filter(({ kind }) => kind === 'link');
  if (links.length > 0) await Promise.all(links.map(settle));
  return items;
}

function itemKindOf(item: fs.Dirent | fs.Stats): FolderItem['kind'] {
  return item.isSymbolicLink() ? 'link' : kindOf(item);
}

/** Follows links. */
function stat(path: string): Promise<Status> {
  return new Promise((resolve, reject) => {
    fs.stat(path, (error, stats) => (error ? reject(error) : resolve(statusOf(stats))));
  });
}

/** Null for each path that is absent. */
function statAll(paths: readonly string[]): Promise<(Status | null)[]> {
  return Promise.all(paths.map((path) => stat(path).catch(nullIfAbsent)));
}

export function nullIfAbsent(error: unknown): null {
  if (isAbsence(error)) return null;
  throw error;
}

/** How many bytes of each end to read; null for a file that must not be opened. */
export function endsOf(status: Status, portion: Portion): [head: number, tail: number] | null {
  const { size, kind } = status;
  if (kind !== 'file' || (portion.onlyAllocated && isUnallocated(status))) return null;
  const { wholeUpTo, headBytes, tailBytes } = portion;
  return size <= Math.max(wholeUpTo, headBytes + tailBytes) ? [size, 0] : [headBytes, tailBytes];
}

async function fetch(path: string, portion: Portion): Promise<Fetched> {
  const status = await stat(path);
  const ends = endsOf(status, portion);
  if (!ends) return { status, head: null, tail: null, hasChanged: false };
  const read = await readEnds(path, status.size, ends, Buffer.allocUnsafe(ends[0] + ends[1]));
  return { status, ...read, hasChanged: !isSameSave(status, await stat(path)) };
}

/** Both lie in `room`. */
export async function readEnds(
  path: string,
  size: number,
  [head, tail]: [number, number],
  room: Buffer,
) {
  const fd = await open(path, READ_ONLY);
  try {
    return {
      head: await readAt(fd, 0, room.subarray(0, head)),
      tail: await readAt(fd, size - tail, room.subarray(head, head + tail)),
    };
  } finally {
    await close(fd);
  }
}

/** Reads of one `session` may share handles, so give each look at a file a new one. */
function readRanges(
  path: string,
  session: string,
  ranges: readonly { position: number; length: number }[],
): Promise<Buffer[]> {
  const inTurn = pLimit(HANDLES);
  return Promise.all(
    ranges.map(({ position, length }) =>
      inTurn(() =>
        handles.use(path, session, (fd) => readAt(fd, position, Buffer.allocUnsafe(length))),
      ),
    ),
  );
}

/** Short only where the file ends. */
async function readAt(fd: number, position: number, bytes: Buffer): Promise<Buffer> {
  const { length } = bytes;
  let done = 0;
  while (done < length) {
    const { bytesRead } = await read(fd, bytes, done, length - done, position + done);
    if (bytesRead === 0) break;
    done += bytesRead;
  }
  return bytes.subarray(0, done);
}
