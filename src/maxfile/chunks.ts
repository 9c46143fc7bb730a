import { limitExceeded, limits } from './limits.ts';
import { FormatError } from './problem.ts';

/** A chunk of a stream that is held whole. `start` and `end` bound its body. */
export interface Chunk {
  id: number;
  isContainer: boolean;
  bytes: Buffer;
  start: number;
  end: number;
}

export const SHORT_HEADER = 6;
export const LONG_HEADER = 14;

/** The top-level chunks of a stream. */
export function readChunks(bytes: Buffer): Chunk[] {
  return children({ id: 0, isContainer: true, bytes, start: 0, end: bytes.length });
}

/** Empty for a leaf, which is also how an empty container is written. */
export function children(parent: Chunk | undefined): Chunk[] {
  const found: Chunk[] = [];
  if (!parent?.isContainer) return found;
  for (let at = parent.start; at < parent.end;) {
    const chunk = chunkAt(parent.bytes, at);
    if (!chunk || chunk.end > parent.end) {
      if (unsizedHeaderAt(parent.bytes, at)) throw unsizedChunk(at);
      throw new FormatError('BAD_CHUNK', `The chunk at byte ${at} does not fit its parent.`);
    }
    if (found.push(chunk) > limits.listItems) throw limitExceeded('chunks', limits.listItems);
    at = chunk.end;
  }
  return found;
}

/** Null where there is no whole header, or its size is impossible. The body may lie past `bytes`. */
export function chunkAt(bytes: Buffer, at: number): Chunk | null {
  if (at + SHORT_HEADER > bytes.length) return null;
  let marked = bytes.readInt32LE(at + 2);
  let size = marked & 0x7fffffff;
  let start = at + SHORT_HEADER;
  if (marked === 0) {
    start = at + LONG_HEADER;
    if (start > bytes.length) return null;
    marked = bytes.readInt32LE(at + 10);
    size = (marked & 0x7fffffff) * 2 ** 32 + bytes.readUInt32LE(at + 6);
  }
  if (at + size < start) return null;
  return { id: bytes.readUInt16LE(at), isContainer: marked < 0, bytes, start, end: at + size };
}

/** The length of a header that gives no size, as a zstd save's outermost ones do; 0 for any other. */
export function unsizedHeaderAt(bytes: Buffer, at: number): number {
  const word = (offset: number) =>
    at + offset + 4 <= bytes.length ? bytes.readInt32LE(at + offset) : 0;
  if (word(2) === -1) return SHORT_HEADER;
  return word(2) === 1 && word(6) === -1 && word(10) === -1 ? LONG_HEADER : 0;
}

export function unsizedChunk(position: number): FormatError {
  return new FormatError(
    'UNSIZED_CHUNK',
    `The chunk at byte ${position} has no size, so its end is not known.`,
  );
}

export function withId(chunks: readonly Chunk[], id: number): Chunk | undefined {
  return chunks.find((chunk) => chunk.id === id);
}

/** The u32 at a position in the body; null where the body is too short. */
export function wordOf(chunk: Chunk | undefined, position = 0): number | null {
  if (!chunk) return null;
  const at = chunk.start + 4 * position;
  return at + 4 <= chunk.end ? chunk.bytes.readUInt32LE(at) : null;
}
