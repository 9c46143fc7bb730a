import { constants, crc32, deflateSync, inflateSync } from 'node:zlib';
import type { Pixels } from '../../maxfile/thumbnail.ts';

import type { PalettePicture } from './palette.ts';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const COLOUR_TYPES = { 3: 2, 4: 6 };
const PALETTE = 3;
const COLOUR_TYPE_AT = 25;
/** Its length, type and checksum. */
const CHUNK_FRAME = 12;
const SUB_FILTER = 1;

/** 8-bit RGB or RGBA. With the native zlib: a PNG library in JavaScript takes as long as reading the whole scene. */
export function encodePng({ width, height, data }: Pixels, channels: 3 | 4 = 3): Uint8Array {
  const stride = channels * width;
  const rows = new Uint8Array((stride + 1) * height);
  for (let start = 0, to = 0; start < data.length; start += stride) {
    rows[to++] = SUB_FILTER;
    for (let at = start; at < start + channels; at++) rows[to++] = data[at] ?? 0;
    for (let at = start + channels; at < start + stride; at++) {
      rows[to++] = (data[at] ?? 0) - (data[at - channels] ?? 0);
    }
  }
  return pngOf({ width, height }, COLOUR_TYPES[channels], [
    chunk('IDAT', deflateSync(rows, { level: 1, strategy: constants.Z_RLE })),
  ]);
}

export function encodePalettePng(picture: PalettePicture): Uint8Array {
  const { width, height, palette, indexes } = picture;
  // Each row begins with 0: no filter.
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++)
    rows.set(indexes.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  return pngOf(picture, PALETTE, [
    chunk('PLTE', palette),
    chunk('IDAT', deflateSync(rows, { level: 1 })),
  ]);
}

/** What `encodePalettePng` made, as RGB, which is all that some readers take. Another PNG stays as it is. */
export function withoutPalette(png: Uint8Array): Uint8Array {
  const bytes = Buffer.from(png.buffer, png.byteOffset, png.length);
  if (bytes[COLOUR_TYPE_AT] !== PALETTE) return png;
  const contentAt = (start: number) =>
    bytes.subarray(start + 8, start + 8 + bytes.readUInt32BE(start));
  const header = contentAt(SIGNATURE.length);
  const paletteAt = SIGNATURE.length + CHUNK_FRAME + header.length;
  const palette = contentAt(paletteAt);
  const rows = inflateSync(contentAt(paletteAt + CHUNK_FRAME + palette.length));
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)];
  const data = new Uint8Array(3 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const entry = 3 * (rows[pixel + Math.floor(pixel / width) + 1] ?? 0);
    for (let channel = 0; channel < 3; channel++)
      data[3 * pixel + channel] = palette[entry + channel] ?? 0;
  }
  return encodePng({ width, height, data });
}

function pngOf(
  { width, height }: Omit<Pixels, 'data'>,
  colourType: number,
  chunks: Buffer[],
): Uint8Array {
  const header = Buffer.concat([u32(width), u32(height), Buffer.from([8, colourType, 0, 0, 0])]);
  // Copied out of Buffer's pool, all of which would otherwise be sent to the main thread.
  return new Uint8Array(
    Buffer.concat([SIGNATURE, chunk('IHDR', header), ...chunks, chunk('IEND', Buffer.alloc(0))]),
  );
}

function chunk(type: string, content: Uint8Array): Buffer {
  const body = Buffer.concat([Buffer.from(type), content]);
  return Buffer.concat([u32(content.length), body, u32(crc32(body))]);
}

function u32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
