import { constants, crc32, deflateSync } from 'node:zlib';
import type { Pixels } from '../../maxfile/thumbnail.ts';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const COLOUR_TYPES = { 3: 2, 4: 6 };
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
  const header = Buffer.concat([
    u32(width),
    u32(height),
    Buffer.from([8, COLOUR_TYPES[channels], 0, 0, 0]),
  ]);
  const body = deflateSync(rows, { level: 1, strategy: constants.Z_RLE });
  const chunks = [chunk('IHDR', header), chunk('IDAT', body), chunk('IEND', Buffer.alloc(0))];
  // Copied out of Buffer's pool, all of which would otherwise be sent to the main thread.
  return new Uint8Array(Buffer.concat([SIGNATURE, ...chunks]));
}

function chunk(type: string, content: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), content]);
  return Buffer.concat([u32(content.length), body, u32(crc32(body))]);
}

function u32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
