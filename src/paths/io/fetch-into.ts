import pLimit from 'p-limit';
import { callDisk } from './call-disk.ts';
import { endsOf, readEnds, type Fetched, type Portion } from './calls.ts';
import { isSameSave } from '../../formats/file-status.ts';

/** Enough to keep Node's four threads busy, and not so many that zlib waits long for one. */
const inTurn = pLimit(8);

/**
 * As the call `fetch`, but read by this process into `room`. Bytes from the helper are copied several
 * times and keep the garbage collector busy, and a few large reads fill a network link anyway.
 */
export async function fetchInto(path: string, portion: Portion, room: Buffer): Promise<Fetched> {
  const status = await callDisk('stat', [path]);
  const ends = endsOf(status, portion);
  if (!ends) return { status, head: null, tail: null, hasChanged: false };
  const read = await inTurn(() => readEnds(path, status.size, ends, room));
  return { status, ...read, hasChanged: !isSameSave(status, await callDisk('stat', [path])) };
}
