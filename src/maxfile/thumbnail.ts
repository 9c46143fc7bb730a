import type { CompoundFile } from './compound/types.ts';
import { badSummary, propertyOffsets, wordAt } from './property-set.ts';
import { readRange } from './read-range.ts';

/** Rows from the top, three bytes a pixel: red, green, blue. */
export interface Pixels {
  width: number;
  height: number;
  data: Uint8Array;
}

const STREAM = '\x05SummaryInformation';
const THUMBNAIL = 17;
/** Room for the list of properties, and for the metafile's records before the bitmap. */
const HEAD_BYTES = 1024;
const BITMAP_HEADER = 40;
/** One plane of 24 bits, not compressed: bytes 12 to 19 of the bitmap's header. */
const BITMAP_FORMAT = Buffer.from([1, 0, 24, 0, 0, 0, 0, 0]);
const MAX_SIDE = 4096;

export function hasThumbnail(file: CompoundFile): boolean {
  return findBitmap(file) !== null;
}

/** Shrunk by a whole factor to fit `maxSide`; each pixel is the mean of those that it replaces. */
export function decodeThumbnail(file: CompoundFile, maxSide = MAX_SIDE): Pixels | null {
  const bitmap = findBitmap(file);
  if (!bitmap) return null;
  const { stream, start, stride } = bitmap;
  const rows = readRange(stream, start, stride * bitmap.height);
  const step = Math.ceil(Math.max(bitmap.width, bitmap.height) / maxSide);
  const [width, height] = [Math.ceil(bitmap.width / step), Math.ceil(bitmap.height / step)];
  const data = new Uint8Array(3 * width * height);
  for (let y = 0; y < height; y++) {
    // Stored from the bottom, blue first.
    const top = (bitmap.height - 1 - y * step) * stride;
    const line = data.subarray(3 * y * width, 3 * (y + 1) * width);
    if (step === 1) copyLine(rows, top, line);
    else if (step === 2 && top > 0 && bitmap.width % 2 === 0) halveLine(rows, top, line, stride);
    else meanLine(rows, top, line, bitmap, step);
  }
  return { width, height, data };
}

function copyLine(rows: Uint8Array, start: number, line: Uint8Array): void {
  for (let to = 0, from = start; to < line.length; to += 3, from += 3) {
    line[to] = rows[from + 2] as number;
    line[to + 1] = rows[from + 1] as number;
    line[to + 2] = rows[from] as number;
  }
}

/** The same as `meanLine` for the size that 3ds Max saves today, in a third of the time. */
function halveLine(rows: Uint8Array, top: number, line: Uint8Array, stride: number): void {
  const view = new DataView(rows.buffer, rows.byteOffset, rows.length);
  for (let to = 0, at = top; to < line.length; to += 3, at += 6) {
    // Two pixels of each row. Blue and red are added up side by side in one word.
    const a = view.getInt32(at, true);
    const b = view.getInt32(at + 2, true) >>> 8;
    const c = view.getInt32(at - stride, true);
    const d = view.getInt32(at - stride + 2, true) >>> 8;
    const outer = (a & 0xff00ff) + (b & 0xff00ff) + (c & 0xff00ff) + (d & 0xff00ff);
    line[to] = outer >> 18;
    line[to + 1] = ((a & 0xff00) + (b & 0xff00) + (c & 0xff00) + (d & 0xff00)) >> 10;
    line[to + 2] = outer >> 2;
  }
}

function meanLine(
  rows: Uint8Array,
  top: number,
  line: Uint8Array,
  { width, stride }: { width: number; stride: number },
  step: number,
): void {
  const down = Math.min(step, top / stride + 1) | 0;
  for (let to = 0, left = 0; to < line.length; to += 3, left += step) {
    const across = Math.min(step, width - left);
    let red = 0;
    let green = 0;
    let blue = 0;
    for (let y = 0; y < down; y++) {
      for (let at = top - y * stride + 3 * left, end = at + 3 * across; at < end; at += 3) {
        blue += rows[at] as number;
        green += rows[at + 1] as number;
        red += rows[at + 2] as number;
      }
    }
    const count = across * down;
    line[to] = red / count;
    line[to + 1] = green / count;
    line[to + 2] = blue / count;
  }
}

function findBitmap(file: CompoundFile) {
  const stream = file.stream(STREAM);
  const property = stream && propertyOffsets(readRange(stream, 0, HEAD_BYTES)).get(THUMBNAIL);
  if (!stream || property === undefined) return null;
  const head = readRange(stream, property, HEAD_BYTES);
  const header = head.indexOf(BITMAP_FORMAT) - 12;
  if (header < 0 || wordAt(head, header) !== BITMAP_HEADER) return null;
  const width = wordAt(head, header + 4);
  const height = wordAt(head, header + 8);
  if (width === 0 || height === 0 || Math.max(width, height) > MAX_SIDE) return null;
  const stride = (3 * width + 3) & ~3;
  const start = property + header + BITMAP_HEADER;
  if (start + stride * height > stream.size) throw badSummary();
  return { stream, start, width, height, stride };
}
