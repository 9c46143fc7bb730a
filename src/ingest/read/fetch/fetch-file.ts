// Gets a file's bytes in as few requests as its kind allows: small files whole, others by their ends.
import { formatOf } from '../../../formats/registry.ts';
import { callDisk } from '../../../paths/io/call-disk.ts';
import type { Fetched, Portion } from '../../../paths/io/calls.ts';
import { fetchInto } from '../../../paths/io/fetch-into.ts';
import { fetchNow } from '../../../paths/io/fetch-now.ts';
import { isSlow } from '../../../paths/io/pace.ts';
import { isPlaceholder, mayHavePlaceholders } from '../../../paths/io/placeholder.ts';
import { fetchManifestBeside, type FetchedManifest } from '../manifest/beside.ts';
import type { ReadTask } from '../reading.ts';

const KiB = 1024;
const MiB = 1024 * KiB;

/** Up to this, a scene comes whole over a gigabit link about as soon as by seeking in it. */
const WHOLE_FROM_SHARE = { scene: 16 * MiB, other: MiB };
/** A JPEG's header may follow its EXIF data, and a TIFF's its pixels. */
const ENDS_FROM_SHARE = { headBytes: 64 * KiB, tailBytes: 16 * KiB };
const ENDS_FROM_DISK = { headBytes: 16 * KiB, tailBytes: 0 };
/** A file up to this size costs its round trips, and hardly its bytes. */
const THROUGH_HELPER = 128 * KiB;
export const WHOLE_FROM_DISK = 4 * MiB;

export interface FetchedFile extends Fetched {
  /** Only its header was wanted, which is not worth a download. */
  isPlaceholder: boolean;
  /** Null for a scene without one; undefined when it was not looked for. */
  manifest?: FetchedManifest | null | undefined;
}

/** At most so many bytes come of `fetchAhead`, besides a manifest. */
export function bytesAhead(task: ReadTask, size: number): number {
  const { wholeUpTo, headBytes, tailBytes } = portionAhead(task, size);
  return Math.max(wholeUpTo, headBytes + tailBytes);
}

/**
 * Without blocking. `size` is the one last seen, and `room` has `bytesAhead` for it. Null after an
 * error, which a reader will name.
 */
export async function fetchAhead(
  task: ReadTask,
  size: number,
  room?: Buffer,
): Promise<FetchedFile | null> {
  const fetch = (portion: Portion) =>
    room && portion.wholeUpTo > THROUGH_HELPER
      ? fetchInto(task.path, portion, room)
      : callDisk('fetch', [task.path, portion]);
  const [file, manifest] = await Promise.all([
    fetchWith(task, portionAhead(task, size), fetch),
    kindOf(task) === 'scene' ? fetchManifestBeside(task.path).catch(() => undefined) : undefined,
  ]);
  return file && { ...file, manifest };
}

/** For a file whose turn has come. `room` has `WHOLE_FROM_DISK` bytes, and may hold the result. */
export function fetchInTurn(task: ReadTask, room: Buffer): Promise<FetchedFile | null> {
  if (isSlow()) return fetchAhead(task, 0);
  const wholeUpTo = kindOf(task) === 'scene' ? WHOLE_FROM_DISK : 0;
  return fetchWith(task, { wholeUpTo, ...ENDS_FROM_DISK }, (portion) =>
    fetchNow(task.path, portion, room),
  );
}

function portionAhead(task: ReadTask, size: number) {
  const kind = kindOf(task);
  const most = kind === 'image' ? 0 : WHOLE_FROM_SHARE[kind === 'scene' ? kind : 'other'];
  return { wholeUpTo: size <= most ? size : 0, ...ENDS_FROM_SHARE };
}

async function fetchWith(
  task: ReadTask,
  portion: Omit<Portion, 'onlyAllocated'>,
  fetch: (portion: Portion) => Fetched | Promise<Fetched>,
): Promise<FetchedFile | null> {
  // Any other file may name files, so to leave it unread would hide their use.
  const onlyAllocated = kindOf(task) === 'image' && mayHavePlaceholders();
  try {
    const first = await fetch({ ...portion, onlyAllocated });
    if (first.head || first.status.kind !== 'file') return { ...first, isPlaceholder: false };
    if (await isPlaceholder(task.path, first.status)) return { ...first, isPlaceholder: true };
    return { ...(await fetch({ ...portion, onlyAllocated: false })), isPlaceholder: false };
  } catch {
    return null;
  }
}

function kindOf({ name }: ReadTask) {
  return formatOf(name)?.kind;
}
