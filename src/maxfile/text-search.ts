import { narrowText, wideText } from './text.ts';

const DOT = 0x2e;

/**
 * Finds text that holds something like an extension, 8-bit or UTF-16, in bytes of unknown layout.
 * The ranges that it is asked about must ascend: it remembers the next dot, so most cost nothing.
 */
export class TextSearch {
  private readonly bytes: Buffer;
  private readonly codePage: number | null;
  private dot = -1;

  constructor(bytes: Buffer, codePage: number | null) {
    this.bytes = bytes;
    this.codePage = codePage;
  }

  /** False where `lines` would find nothing. */
  mayFind(start: number, end: number): boolean {
    while (this.dot < end && (this.dot < start || this.width(this.dot) === 0)) {
      const next = this.bytes.indexOf(DOT, Math.max(start, this.dot + 1));
      this.dot = next < 0 ? this.bytes.length : next;
    }
    return this.dot < end;
  }

  /** Each stretch around such a dot that has no control character. */
  *lines(start: number, end: number): Generator<string> {
    const { bytes } = this;
    // A byte of UTF-16 can pass for an 8-bit dot, so each way of reading keeps its own place.
    const done = [start, start, start];
    for (let from = start; this.mayFind(from, end); from = this.dot + 1) {
      const width = this.width(this.dot);
      const way = width === 1 ? 2 : this.dot % 2;
      const after = done[way] as number;
      if (this.dot < after) continue;
      let first = this.dot;
      let last = this.dot + width;
      while (first - width >= after && this.isPrintable(first - width, width)) first -= width;
      while (last + width <= end && this.isPrintable(last, width)) last += width;
      if (first < this.dot && last > this.dot + width) {
        yield width === 2
          ? wideText(bytes, first, last)
          : narrowText(bytes, first, last, this.codePage);
      }
      done[way] = last;
    }
  }

  /** The bytes per character of the extension after a dot; 0 where there is none. */
  private width(dot: number): number {
    const { bytes } = this;
    if (dot + 1 >= bytes.length) return 0;
    if (isAlphanumeric(bytes[dot + 1])) return 1;
    const isWide = dot + 3 < bytes.length && bytes[dot + 1] === 0 && bytes[dot + 3] === 0;
    return isWide && isAlphanumeric(bytes[dot + 2]) ? 2 : 0;
  }

  private isPrintable(at: number, width: number): boolean {
    const unit = width === 2 ? this.bytes.readUInt16LE(at) : (this.bytes[at] as number);
    return unit >= 0x20 && unit !== 0x7f && unit < 0xfff0;
  }
}

/** Whether the bytes are ASCII text, in either width. */
export function isPlainText(bytes: Buffer, start: number, end: number): boolean {
  return /^(?:[\s -~]\0?)+$/.test(bytes.toString('latin1', start, end).replace(/^\0/, ''));
}

function isAlphanumeric(byte = 0): boolean {
  return (byte >= 0x30 && byte <= 0x39) || ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a);
}
