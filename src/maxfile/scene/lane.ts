import { LONG_HEADER } from '../chunks.ts';
import { lastAtOrBefore } from '../compound/sorted.ts';
import type { ByteRange } from '../compound/types.ts';
import { FormatError } from '../problem.ts';
import type { SceneScanner } from './scanner.ts';

/** In real scenes, half of the meshes lie within 4 KB of the one before. */
const SMALLEST_READ = 3 * 1024;
const LARGEST_READ = 256 * 1024;

/** Walks one stretch of `Scene` with a scanner of its own, and keeps the bytes that this asked for. */
export class Lane {
  readonly start: number;
  end: number;
  heldBytes = 0;
  /** How often a place for another lane was sought in it. */
  probes = 0;
  readonly #pieces: { position: number; bytes: Buffer }[] = [];
  /** Null after bytes that are no chunks: the stream is damaged, or `start` was a wrong guess. */
  #scanner: SceneScanner | null;
  /** Read since the last jump. */
  #run = 0;

  /** The scanner takes the chunks from `start` for items, which is right from the next true one on. */
  constructor(scanner: SceneScanner, start: number, end: number, streamSize: number) {
    this.start = start;
    this.end = end;
    this.#scanner = scanner;
    const header = Buffer.alloc(LONG_HEADER);
    header.writeBigUInt64LE(BigInt(LONG_HEADER + streamSize - start) | (1n << 63n), 6);
    scanner.consume(header);
  }

  get position(): number {
    return this.#scanner ? this.start + this.#scanner.position - LONG_HEADER : this.end;
  }

  get remaining(): number {
    return Math.max(0, this.end - this.position);
  }

  get nextRead(): ByteRange {
    const window = Math.min(Math.max(SMALLEST_READ, this.#run >> 1), LARGEST_READ);
    return { position: this.position, length: Math.max(window, this.#scanner?.needed ?? 0) };
  }

  /** Takes the bytes from `position`. */
  advance(bytes: Buffer): void {
    const { position } = this;
    this.#pieces.push({ position, bytes });
    this.heldBytes += bytes.length;
    const needed = this.#scanner?.needed ?? 0;
    try {
      if (bytes.length < needed) this.#scanner = null;
      this.#scanner?.consume(bytes);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      this.#scanner = null;
    }
    const hasJumped = this.position > position + bytes.length + SMALLEST_READ;
    this.#run = hasJumped ? 0 : Math.min(this.#run + bytes.length, 2 * LARGEST_READ);
    if (this.remaining === 0) this.#scanner = null;
  }

  /** What it has from `position` on. It forgets all before. */
  bytesAt(position: number): Buffer | null {
    const index = lastAtOrBefore(this.#pieces, position, (piece) => piece.position);
    for (const { bytes } of this.#pieces.splice(0, index)) this.heldBytes -= bytes.length;
    const [piece] = this.#pieces;
    return piece && piece.position <= position
      ? piece.bytes.subarray(position - piece.position)
      : null;
  }
}
