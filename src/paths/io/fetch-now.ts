import { closeSync, openSync, statSync } from 'node:fs';
import { descriptorSource } from '../../maxfile/compound/source.ts';
import { endsOf, type Fetched, type Portion } from './calls.ts';
import { READ_ONLY } from './handles.ts';
import { noteWait } from './pace.ts';
import { isSameSave, statusOf } from '../../formats/file-status.ts';

/** Two stats, and to open, read and close. */
const CALLS = 5;

/** As the call `fetch`, but blocking, which is cheaper on a quick disk. The head lies in `room`. */
export function fetchNow(path: string, portion: Portion, room: Buffer): Fetched {
  const start = performance.now();
  const status = statusOf(statSync(path));
  const ends = endsOf(status, portion);
  if (!ends) return { status, head: null, tail: null, hasChanged: false };
  const fd = openSync(path, READ_ONLY);
  let length: number;
  try {
    length = descriptorSource(fd, status.size).readInto(room.subarray(0, ends[0]), 0);
  } finally {
    closeSync(fd);
  }
  const hasChanged = !isSameSave(status, statusOf(statSync(path)));
  noteWait(performance.now() - start, CALLS, length);
  return { status, head: room.subarray(0, length), tail: null, hasChanged };
}
