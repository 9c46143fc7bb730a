// Image headers built from their specifications. Every one describes 300 by 200 pixels.
import { i32, u16, u32, u8 } from '../../../examples/sample/builder/index.ts';

const join = (...parts: (Uint8Array | string)[]) =>
  Buffer.concat(
    parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)),
  );
const be16 = (...values: number[]) => u16(...values).swap16();
const be32 = (...values: number[]) => u32(...values).swap32();
const zeros = (length: number) => Buffer.alloc(length);

export function png(depth: number, colourType: number, chunks: Record<string, number> = {}) {
  const chunk = (type: string, data: Buffer) => join(be32(data.length), type, data, be32(0));
  return join(
    '\x89PNG\r\n\x1a\n',
    chunk('IHDR', join(be32(300, 200), u8(depth, colourType, 0, 0, 0))),
    ...Object.entries(chunks).map(([type, length]) => chunk(type, zeros(length))),
    chunk('IDAT', zeros(4)),
  );
}

export const jpegSegment = (marker: number, data: Buffer) =>
  join(u8(0xff, marker), be16(data.length + 2), data);

export function jpeg({ marker = 0xc0, depth = 8, height = 200, before = [] as Buffer[] } = {}) {
  const frame = jpegSegment(marker, join(u8(depth), be16(height, 300), u8(1, 1, 0x11, 0)));
  return join('\xff\xd8', ...before, frame);
}

export function tga(type: number, bits: number, alphaBits = 0, paletteBits = 0) {
  const start = join(u8(0, paletteBits ? 1 : 0, type), u16(0, 0), u8(paletteBits));
  return join(start, u16(0, 0, 300, 200), u8(bits, 0x20 | alphaBits));
}

export function bmp({ size = 40, bits = 24, compression = 0, height = 200, masks = [0] } = {}) {
  const info =
    size === 12
      ? join(u32(size), u16(300, height, 1, bits))
      : join(i32(size, 300, height), u16(1, bits), u32(compression), zeros(20), u32(...masks));
  return join('BM', zeros(12), info, zeros(128));
}

/** Each tag is a list of SHORTs. Long lists lie after the directory, which follows `gap` bytes. */
export function tiff(tags: Record<number, number[]>, { big = false, order = 'II', gap = 0 } = {}) {
  const int = (size: number, value: number) => {
    const bytes = Buffer.concat([u32(value)], size);
    return order === 'II' ? bytes : bytes.reverse();
  };
  const word = big ? 8 : 4;
  const all = Object.entries({ 256: [300], 257: [200], ...tags });
  const count = int(big ? 8 : 2, all.length);
  const start = 2 * word + gap;
  let outside = zeros(0);
  const entries = all.map(([tag, values]) => {
    const data = join(...values.map((value) => int(2, value)));
    const offset = start + count.length + all.length * (4 + 2 * word) + word + outside.length;
    if (data.length > word) outside = join(outside, data);
    const value = data.length > word ? int(word, offset) : Buffer.concat([data], word);
    return join(int(2, Number(tag)), int(2, 3), int(word, values.length), value);
  });
  const version = big ? join(int(2, 43), int(2, 8), int(2, 0)) : int(2, 42);
  return join(
    order,
    version,
    int(word, start),
    zeros(gap),
    count,
    ...entries,
    zeros(word),
    outside,
  );
}

export function dds(flags: number, fourCc: string | number, masks = [0, 0, 0, 0]) {
  const code = typeof fourCc === 'string' ? fourCc : u32(fourCc);
  const format = join(u32(32, flags), code, u32(32, ...masks));
  return join('DDS ', u32(124, 0x1007, 200, 300), zeros(56), format, zeros(20));
}

export const dx10 = (format: number, alphaMode = 0) =>
  join(dds(4, 'DX10'), u32(format, 3, 0, 1, alphaMode));

/** Channel types: 0 unsigned, 1 half, 2 float. */
export function exr(channels: Record<string, number>, commentBytes = 1) {
  const attribute = (name: string, type: string, value: Buffer) =>
    join(`${name}\0${type}\0`, u32(value.length), value);
  const list = Object.entries(channels).map(([name, type]) =>
    join(`${name}\0`, u32(type, 0, 1, 1)),
  );
  return join(
    u32(20000630, 2),
    attribute('channels', 'chlist', join(...list, '\0')),
    attribute('comments', 'string', zeros(commentBytes)),
    attribute('dataWindow', 'box2i', i32(10, 10, 19, 19)),
    attribute('displayWindow', 'box2i', i32(-50, 0, 249, 199)),
    '\0',
  );
}

export const hdr = (resolution = '-Y 200 +X 300', lines = '', newline = '\n') =>
  join(`#?RADIANCE\n${lines}FORMAT=32-bit_rle_rgbe\n\n${resolution}\n`.replaceAll('\n', newline));

export function psd({ version = 1, channels = 3, depth = 8, mode = 3, resources = {} } = {}) {
  const blocks = Object.entries<Buffer>(resources).map(([id, data]) =>
    join('8BIM', be16(Number(id)), '\x02ab\0', be32(data.length), data, zeros(data.length % 2)),
  );
  const section = join(...blocks);
  const header = join('8BPS', be16(version), zeros(6), be16(channels), be32(200, 300));
  return join(header, be16(depth, mode), be32(0, section.length), section);
}

/** The resource that gives the kind of each extra channel: 2 is a spot colour. */
export const psdChannelKinds = (...kinds: number[]) => ({
  1005: zeros(3),
  1077: join(be32(1), ...kinds.map((kind) => join(zeros(12), u8(kind)))),
});
