import { Readable, pipeline } from 'node:stream';
import { createGunzip, gunzipSync } from 'node:zlib';
import { LONG_HEADER, chunkAt, unsizedHeaderAt } from './chunks.ts';
import type { ByteSource, CompoundStream } from './compound/types.ts';
import { limitExceeded, limits } from './limits.ts';
import { FormatError } from './problem.ts';
import { readRange } from './read-range.ts';
import { hasCompressedName } from './streams.ts';
import { inflateZstd, startsZstd } from './zstd.ts';

export type Compression = 'gzip' | 'zstd' | null;

const PIECE_BYTES = 256 * 1024;
/** After `FF FF`. */
const ZSTD_START = 2;

/** A whole stream of chunks, inflated if need be. */
export async function readChunkStream(stream: CompoundStream, maxBytes: number): Promise<Buffer> {
  const compression = chunkCompression(stream);
  if (compression === 'zstd')
    return unwrapped(await joined(inflate(stream, compression), maxBytes));
  const stored = stream.readAll(maxBytes);
  try {
    return compression ? gunzipSync(stored, { maxOutputLength: Math.max(1, maxBytes) }) : stored;
  } catch (error) {
    throw nameZlibError(error);
  }
}

/** How a stream of chunks is stored. Throws where that is no way we know. */
export function chunkCompression(stream: CompoundStream): Compression {
  const head = readRange(stream, 0, LONG_HEADER);
  if (hasCompressedName(stream)) {
    if (head[0] === 0xff && head[1] === 0xff && startsZstd(head.subarray(ZSTD_START)))
      return 'zstd';
    throw unknownCompression(head);
  }
  if (head[0] === 0x1f && head[1] === 0x8b) return 'gzip';
  const first = chunkAt(head, 0);
  if (stream.size < LONG_HEADER || (first && first.end <= stream.size)) return null;
  // Real streams begin with an id in one of these ranges, so this one is damaged, not packed.
  if (head[1] === 0x00 || head[1] === 0x20 || head[1] === 0x21) return null;
  throw unknownCompression(head);
}

/** The inflated stream in pieces, so that memory does not grow with it. */
export async function* inflate(
  source: ByteSource,
  compression: 'gzip' | 'zstd',
): AsyncGenerator<Buffer> {
  if (compression === 'zstd') return yield* inflateZstd(source, ZSTD_START);
  const stored = Readable.from(storedPieces(source), { objectMode: false });
  try {
    // A failure on either side ends the iteration, so the callback has nothing left to do.
    yield* pipeline(stored, createGunzip({ chunkSize: PIECE_BYTES }), () => {});
  } catch (error) {
    throw nameZlibError(error);
  }
}

function* storedPieces(source: ByteSource): Generator<Buffer> {
  for (let at = 0; at < source.size; at += PIECE_BYTES) yield readRange(source, at, PIECE_BYTES);
}

async function joined(pieces: AsyncIterable<Buffer>, maxBytes: number): Promise<Buffer> {
  const kept: Buffer[] = [];
  let size = 0;
  for await (const piece of pieces) {
    if ((size += piece.length) > maxBytes) throw tooLarge();
    kept.push(piece);
  }
  return Buffer.concat(kept);
}

/** A zstd save puts the stream's chunks in one that has no size. */
function unwrapped(bytes: Buffer): Buffer {
  const header = unsizedHeaderAt(bytes, 0);
  if (header > 0) return bytes.subarray(header);
  throw new FormatError('BAD_CHUNK', 'It does not begin as the streams of a zstd save do.');
}

function unknownCompression(head: Buffer): FormatError {
  return new FormatError(
    'UNKNOWN_COMPRESSION',
    `It begins with the bytes ${head.toString('hex', 0, 4)}, which fit no known way of saving it.`,
  );
}

function tooLarge(): FormatError {
  return limitExceeded('inflated bytes', limits.streamBytes);
}

function nameZlibError(error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === 'ERR_BUFFER_TOO_LARGE') return tooLarge();
  if (code === 'Z_BUF_ERROR') return new FormatError('TRUNCATED', 'Its gzip data ends early.');
  if (!code?.startsWith('Z_')) return error;
  return new FormatError('BAD_COMPRESSION', `Its gzip data is damaged (${message}).`);
}
