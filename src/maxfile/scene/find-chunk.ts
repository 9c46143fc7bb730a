import { LONG_HEADER, SHORT_HEADER, chunkAt, type Chunk } from '../chunks.ts';

/** The top two bytes of the size of a small container. */
const SMALL_CONTAINER = Buffer.from([0x00, 0x80]);
/** Geometry often passes for one chunk inside another, and hardly ever for more. */
const CONVINCING_CHUNKS = 3;
const MAX_DEPTH = 8;

/** Where a chunk very likely begins in bytes from the middle of a stream; -1 in geometry. */
export function findChunk(bytes: Buffer): number {
  for (let at = -1; (at = bytes.indexOf(SMALL_CONTAINER, at + 1)) >= 0;) {
    for (const header of [SHORT_HEADER, LONG_HEADER]) {
      const start = at + SMALL_CONTAINER.length - header;
      const chunk = start < 0 ? null : chunkAt(bytes, start);
      if (chunk?.start !== start + header || chunk.end > bytes.length) continue;
      if (chunksIn(chunk, 0) >= CONVINCING_CHUNKS) return start;
    }
  }
  return -1;
}

/** With itself. Negative where its children do not fill it exactly. */
function chunksIn(parent: Chunk, depth: number): number {
  let count = 1;
  for (let at = parent.start; parent.isContainer && depth < MAX_DEPTH && at < parent.end;) {
    const chunk = chunkAt(parent.bytes, at);
    const inner = chunk && chunk.end <= parent.end ? chunksIn(chunk, depth + 1) : -1;
    if (!chunk || inner < 0) return -1;
    count += inner;
    at = chunk.end;
  }
  return count;
}
