import { createReadStream } from 'node:fs';
import { openFileSource, readUpTo } from '../maxfile/compound/source.ts';
import type { ByteSource } from '../maxfile/compound/types.ts';
import type { SourceFile } from './format.ts';

type Openable = Pick<SourceFile, 'path' | 'source'>;

const PIECE_BYTES = 256 * 1024;

/** The bytes of a file: those that came with it, or else from the disk. The caller closes it. */
export function openSource({ path, source }: Openable): ByteSource & { close(): void } {
  if (!source) return openFileSource(path);
  return { size: source.size, readInto: (...read) => source.readInto(...read), close() {} };
}

/** The same in pieces, so that memory does not grow with the file. */
export async function* bytesOf(
  { path, source }: Openable,
  start = 0,
  length = Infinity,
): AsyncGenerator<Buffer> {
  if (length === 0) return;
  if (!source) {
    yield* createReadStream(path, { start, end: start + length - 1, highWaterMark: PIECE_BYTES });
    return;
  }
  const end = Math.min(start + length, source.size);
  for (let at = start; at < end; at += PIECE_BYTES) {
    yield readUpTo(source, at, Math.min(PIECE_BYTES, end - at));
  }
}
