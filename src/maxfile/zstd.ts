import { Decompress } from 'fzstd';
import xxhash, { type XXHashAPI } from 'xxhash-wasm';
import type { ByteSource } from './compound/types.ts';
import { limitExceeded, limits } from './limits.ts';
import { FormatError } from './problem.ts';
import { readRange } from './read-range.ts';

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
const BLOCK_BYTES = 128 * 1024;
const RUN_LENGTH_BLOCK = 1;
/** What a byte earns: enough for a window of 8 MiB at any ratio, and for the largest at 4 to 1. */
const MOVES_PER_BYTE = { inflated: 64, stored: 4096 };

let loadedHashes: Promise<XXHashAPI> | undefined;

export function startsZstd(head: Buffer): boolean {
  if (head.length < 4) return false;
  const magic = head.readUInt32LE(0);
  return magic === FRAME_MAGIC || magic >>> 4 === SKIPPABLE_MAGIC;
}

/**
 * fzstd allocates whatever window a frame asks for, and inflates all that it is given at once,
 * and skips the checksum. So the frames are walked here (RFC 8878), and it gets one block at a time.
 */
export async function* inflateZstd(source: ByteSource, start: number): AsyncGenerator<Buffer> {
  const hashes = await (loadedHashes ??= xxhash());
  // It also moves its whole window for each block, which a small file could turn into a hang.
  let movable = 16 * limits.zstdWindowBytes;
  for (let at = start; at < source.size;) {
    const head = readExactly(source, at, 8);
    if (!startsZstd(head)) throw damaged('no frame where one should begin');
    if (head.readUInt32LE(0) !== FRAME_MAGIC) {
      at += 8 + head.readUInt32LE(4);
      continue;
    }
    const frame = readFrameHeader(source, at);
    const hash = hashes.create64();
    const inflated: Uint8Array[] = [];
    const decoder = new Decompress((piece) => inflated.push(piece));
    for (let block = at + frame.headerBytes, isLast = false; !isLast; at = block) {
      const header = readExactly(source, block, 3).readUIntLE(0, 3);
      if (header >>> 3 > BLOCK_BYTES) throw damaged('a block is too large');
      if ((movable -= frame.windowBytes) < 0) throw damaged('too many blocks for their content');
      isLast = (header & 1) === 1;
      block += 3 + (((header >>> 1) & 3) === RUN_LENGTH_BLOCK ? 1 : header >>> 3);
      if (isLast && frame.hasChecksum) block += 4;
      pushBlock(decoder, readExactly(source, at, block - at), isLast);
      movable += (block - at) * MOVES_PER_BYTE.stored;
      for (const piece of inflated.splice(0)) {
        movable += piece.length * MOVES_PER_BYTE.inflated;
        hash.update(piece);
        yield Buffer.from(piece.buffer, piece.byteOffset, piece.length);
      }
    }
    const checksum = Number(BigInt.asUintN(32, hash.digest()));
    if (frame.hasChecksum && readExactly(source, at - 4, 4).readUInt32LE(0) !== checksum) {
      throw damaged('the checksum does not match');
    }
  }
}

function readFrameHeader(source: ByteSource, at: number) {
  const flags = readExactly(source, at + 4, 1).readUInt8(0);
  const isSingleSegment = (flags & 0x20) !== 0;
  const sizeBytes = flags >> 6 ? 1 << (flags >> 6) : Number(isSingleSegment);
  const dictionaryBytes = (1 << (flags & 3)) >> 1;
  const headerBytes = (isSingleSegment ? 5 : 6) + dictionaryBytes + sizeBytes;
  const header = readExactly(source, at, headerBytes);
  const descriptor = header.readUInt8(5);
  const windowBytes = isSingleSegment
    ? header.subarray(-sizeBytes).reduceRight((size, byte) => size * 256 + byte, 0)
    : 2 ** (10 + (descriptor >> 3)) * (1 + (descriptor & 7) / 8);
  if (windowBytes > limits.zstdWindowBytes) {
    throw limitExceeded('bytes in a zstd window', limits.zstdWindowBytes);
  }
  return { headerBytes, windowBytes, hasChecksum: (flags & 4) !== 0 };
}

function pushBlock(decoder: Decompress, bytes: Buffer, isLast: boolean): void {
  try {
    decoder.push(bytes, isLast);
  } catch (error) {
    // fzstd numbers the faults that it looks for. Others, such as an oversized block, trip it up.
    const { code, message } = error as { code?: unknown; message: string };
    throw damaged(typeof code === 'number' ? message : 'a block does not fit its frame');
  }
}

function readExactly(source: ByteSource, at: number, length: number): Buffer {
  const bytes = readRange(source, at, length);
  if (bytes.length < length) throw new FormatError('TRUNCATED', 'Its zstd data ends early.');
  return bytes;
}

function damaged(reason: string): FormatError {
  return new FormatError('BAD_COMPRESSION', `Its zstd data is damaged (${reason}).`);
}
