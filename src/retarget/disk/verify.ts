import { setImmediate as breathe } from 'node:timers/promises';
import CFB from 'cfb';
import { openCompoundFile } from '../../maxfile/compound/open.ts';
import { bufferSource, openFileSource } from '../../maxfile/compound/source.ts';
import type { ByteSource } from '../../maxfile/compound/types.ts';
import { readRange } from '../../maxfile/read-range.ts';
import { Failure } from '../types.ts';

/** `cfb` holds a whole file in memory, twice over. */
const MAX_SECOND_READER_BYTES = 32 * 2 ** 20;
const PIECE_BYTES = 2 ** 20;

/** Throws unless `patched` is `original` with `content` in one stream and all else the same. */
export async function verifyPatched(
  original: string,
  patched: string,
  stream: string,
  content: Uint8Array,
): Promise<void> {
  await withSource(original, (before) =>
    withSource(patched, (after) => verifyPatchedSource(before, after, stream, content)),
  );
}

export async function verifyPatchedSource(
  original: ByteSource,
  patched: ByteSource,
  stream: string,
  content: Uint8Array,
): Promise<void> {
  await compareContainers(original, patched, stream, content);
  if (patched.size > MAX_SECOND_READER_BYTES || cfbAgrees(patched)) return;
  // Where it cannot read the original either, its word says nothing about the patch.
  if (cfbAgrees(original)) throw unsound('a second reader finds other streams in it');
}

export async function withSource<T>(path: string, use: (source: ByteSource) => Promise<T>) {
  const source = openFileSource(path);
  try {
    return await use(source);
  } finally {
    source.close();
  }
}

async function compareContainers(
  original: ByteSource,
  patched: ByteSource,
  changed: string,
  content: Uint8Array,
): Promise<void> {
  const [before, after] = [openCompoundFile(original), openCompoundFile(patched)];
  if (before.version !== after.version || before.streams.length !== after.streams.length) {
    throw unsound('its version or its list of streams differs');
  }
  for (const stream of before.streams) {
    const wanted = stream.path === changed ? bufferSource(content) : stream;
    const found = after.stream(stream.path);
    if (!found || !(await areEqual(wanted, found))) {
      throw unsound(`its stream ${JSON.stringify(stream.path)} differs`);
    }
  }
}

async function areEqual(a: ByteSource, b: ByteSource): Promise<boolean> {
  if (a.size !== b.size) return false;
  const length = Math.min(a.size, PIECE_BYTES);
  const [left, right] = [Buffer.alloc(length), Buffer.alloc(length)];
  for (let at = 0; at < a.size; at += PIECE_BYTES) {
    if (a.readInto(left, at) !== b.readInto(right, at) || !left.equals(right)) return false;
    await breathe();
  }
  return true;
}

/** Whether `cfb` finds in the file what our own reader does. */
function cfbAgrees(source: ByteSource): boolean {
  const bytes = readRange(source, 0, source.size);
  const { streams } = openCompoundFile(bufferSource(bytes));
  try {
    const theirs = CFB.parse(bytes);
    return streams.every((stream) => {
      const entry = CFB.find(theirs, `/${stream.path}`);
      return (
        entry !== null && stream.readAll(bytes.length).equals(Buffer.from(entry.content ?? []))
      );
    });
  } catch {
    return false;
  }
}

function unsound(cause: string): Failure {
  return new Failure(`The patched copy did not read back as it should: ${cause}.`);
}
