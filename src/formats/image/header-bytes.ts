import { readUpTo } from '../../maxfile/compound/source.ts';
import type { ByteSource } from '../../maxfile/compound/types.ts';
import { FormatError } from '../../maxfile/problem.ts';
import type { ImageFormat } from './types.ts';

const WINDOW_BYTES = 4096;
const MAX_FIELD_BYTES = 1024 * 1024;
const MAX_STEPS = 10_000;

/** Checked access to a header. Near fields share one read, and no walk over it is endless. */
export class HeaderBytes {
  readonly size: number;
  readonly #source: ByteSource;
  readonly #format: ImageFormat;
  #window: Buffer;
  #windowStart = 0;
  #steps = 0;

  /** `start` is what `readWindow` gave for position 0. */
  constructor(source: ByteSource, format: ImageFormat, start: Buffer) {
    this.size = source.size;
    this.#source = source;
    this.#format = format;
    this.#window = start;
  }

  at(position: number, length: number): Buffer {
    if (position + length > this.size) throw this.#truncated();
    if (length > MAX_FIELD_BYTES) throw this.#overLimit(`a field over ${MAX_FIELD_BYTES} bytes`);
    if (++this.#steps > MAX_STEPS) throw this.#overLimit(`more than ${MAX_STEPS} parts`);
    if (
      position < this.#windowStart ||
      position + length > this.#windowStart + this.#window.length
    ) {
      this.#window = readWindow(this.#source, position, length);
      this.#windowStart = position;
      if (this.#window.length < length) throw this.#truncated();
    }
    const start = position - this.#windowStart;
    return this.#window.subarray(start, start + length);
  }

  /** As `at`, but short where the file ends. */
  upTo(position: number, length: number): Buffer {
    return this.at(position, Math.max(1, Math.min(length, this.size - position)));
  }

  damaged(cause: string): FormatError {
    return new FormatError('BAD_IMAGE_HEADER', `The ${this.#format} header is damaged: ${cause}.`);
  }

  #truncated(): FormatError {
    return new FormatError('TRUNCATED', `The file ends inside its ${this.#format} header.`);
  }

  #overLimit(what: string): FormatError {
    return new FormatError('LIMIT_EXCEEDED', `The ${this.#format} header has ${what}.`);
  }
}

export function readWindow(source: ByteSource, position: number, atLeast = 0): Buffer {
  return readUpTo(source, position, Math.max(atLeast, WINDOW_BYTES));
}

/** The bits in the widest of some channel masks; null when all are empty. */
export function widestMask(masks: number[]): number | null {
  return Math.max(...masks.map((mask) => mask.toString(2).replaceAll('0', '').length)) || null;
}
