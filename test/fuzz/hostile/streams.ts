import { gzipSync } from 'node:zlib';
import { sceneStreams, u16, u32, u8 } from '../../../examples/sample/builder/index.ts';
import { packed } from '../targets/scenes.ts';
import { hostile, MiB, slow, times } from './case.ts';

const sound = sceneStreams({ bitmaps: ['a.png'] });
const withStream = (path: string, ...parts: Buffer[]) =>
  packed({ ...sound, [path]: Buffer.concat(parts) });

const saved = sceneStreams({ bitmaps: ['a.png'], compression: 'zstd' });
const withZstd = (name: string, frame: Buffer) =>
  packed({ ...saved, [`${name}_Compressed`]: Buffer.concat([u16(0xffff), frame]) });
/** As a zstd save begins its scene. */
const unsized = Buffer.concat([u16(0x2029), u32(1), Buffer.alloc(8, 0xff)]);

const header = (id: number, size: number, isContainer: boolean) =>
  Buffer.concat([
    u16(id),
    u32(0, size % 2 ** 32, Math.floor(size / 2 ** 32) + (isContainer ? 2 ** 31 : 0)),
  ]);

/** A scene of one leaf, which claims this size. */
const sceneHead = (size: number) =>
  Buffer.concat([header(0x2029, size, true), header(1, size - 14, false)]);

/** 16 GiB of zeros. */
const gzipZeros = () => Array(4096).fill(gzipSync(Buffer.alloc(4 * MiB)));

/** A frame of `head` as it is, then blocks of one repeated byte. */
function zstdFrame(windowLog: number, head: Buffer, blocks: number, blockBytes = 128 * 1024) {
  const block = (size: number, type: number, isLast = 0) =>
    u32((size << 3) | (type << 1) | isLast).subarray(0, 3);
  const run = Buffer.concat([block(blockBytes, 1), u8(0)]);
  const start = [u32(0xfd2fb528), u8(0, (windowLog - 10) << 3), block(head.length, 0), head];
  return Buffer.concat([...start, Buffer.alloc(4 * blocks, run), block(0, 0, 1)]);
}

function deepScene(depth: number): Buffer {
  const bytes = Buffer.alloc(6 * depth);
  for (let at = 0; at < bytes.length; at += 6)
    bytes.writeUInt32LE(2 ** 31 + bytes.length - at, at + 2);
  return bytes;
}

export const hostileStreams = [
  hostile('nested-chunks', 'UNDECODED_OBJECT', () => withStream('Scene', deepScene(200_000))),
  hostile('gzip-past-scene', 'BAD_CHUNK', () =>
    withStream('Scene', gzipSync(sound.Scene), ...gzipZeros()),
  ),
  hostile('gzip-claimed-scene', 'LIMIT_EXCEEDED', () =>
    withStream('Scene', gzipSync(sceneHead(2 ** 40)), ...gzipZeros()),
  ),
  hostile('gzip-config', 'LIMIT_EXCEEDED', () => withStream('Config', ...gzipZeros())),
  hostile('zstd-past-scene', 'BAD_CHUNK', () => withZstd('Scene', zstdFrame(17, sound.Scene, 1e6))),
  hostile('zstd-claimed-scene', 'LIMIT_EXCEEDED', () =>
    withZstd('Scene', zstdFrame(17, sceneHead(2 ** 40), 1e6)),
  ),
  hostile('zstd-claimed-item', 'LIMIT_EXCEEDED', () =>
    withZstd('Scene', zstdFrame(17, Buffer.concat([unsized, header(1, 2 ** 40, false)]), 1e6)),
  ),
  hostile('zstd-unsized-zeros', 'BAD_CHUNK', () => withZstd('Scene', zstdFrame(17, unsized, 1e6))),
  hostile('many-names', 'LIMIT_EXCEEDED', () =>
    withStream(
      'ClassData',
      u16(1),
      u32(6),
      Buffer.from(times(200_000, (at) => `${at}.png\0`).join('')),
    ),
  ),
  hostile('zstd-config', 'LIMIT_EXCEEDED', () => withZstd('Config', zstdFrame(17, u8(0), 1e6))),
  hostile('zstd-huge-window', 'LIMIT_EXCEEDED', () => withZstd('Config', zstdFrame(31, u8(0), 1))),
  hostile('zstd-block-over-window', 'BAD_COMPRESSION', () =>
    withZstd('Config', zstdFrame(10, u8(0), 9)),
  ),
  hostile('zstd-tiny-blocks', 'BAD_COMPRESSION', () =>
    withZstd('Config', zstdFrame(23, u8(0), 1e6, 1)),
  ),
  hostile('zstd-large-window', 'BAD_COMPRESSION', () =>
    withZstd('Scene', zstdFrame(27, sceneHead(2 ** 32 - 1), 1e6)),
  ),
  slow(
    hostile('tiny-items', 'LIMIT_EXCEEDED', () => {
      const items = gzipSync(Buffer.alloc(6e6, Buffer.concat([u16(0), u32(6)])));
      return withStream('Scene', gzipSync(header(0x2029, 6e8, true)), ...times(100, () => items));
    }),
  ),
  slow(
    hostile('empty-strings', 'LIMIT_EXCEEDED', () =>
      withStream('CustomFileStreamDataStorage/a', u16(1), u32(1, 0), Buffer.alloc(63 * MiB)),
    ),
  ),
];
