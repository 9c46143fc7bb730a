import xxhash from 'xxhash-wasm';
import { u16, u32, u8 } from './chunks.ts';

const hashes = await xxhash();
const BLOCK_BYTES = 128 * 1024;

/** The stream's name and content in a compressed save of 3ds Max 2023 or later. */
export function zstdStream(
  name: string,
  chunks: Buffer,
  compress: (bytes: Buffer) => Uint8Array = storedFrame,
): [name: string, stored: Buffer] {
  const stem = name === 'ScriptedCustAttribDefs' ? 'Scripted_CA_Defs' : name;
  const isScene = name === 'Scene' || name === 'MatLib';
  // Each is one chunk without a size: the scene's own container, or one around the others' chunks.
  const parts = isScene
    ? [
        chunks.subarray(0, 2),
        u32(1),
        Buffer.alloc(8, 0xff),
        chunks.subarray(chunks.readUInt32LE(2) === 0 ? 14 : 6),
      ]
    : [u16(0x2206), u32(0xffffffff), chunks];
  return [`${stem}_Compressed`, Buffer.concat([u16(0xffff), compress(Buffer.concat(parts))])];
}

/** A frame (RFC 8878) with a checksum and no content size, whose blocks are not compressed. */
export function storedFrame(content: Buffer): Buffer {
  const parts = [u32(0xfd2fb528), u8(0x04, 0x38)];
  for (let at = 0; at === 0 || at < content.length; at += BLOCK_BYTES) {
    const block = content.subarray(at, at + BLOCK_BYTES);
    const isLast = at + BLOCK_BYTES >= content.length;
    parts.push(u32((block.length << 3) | Number(isLast)).subarray(0, 3), block);
  }
  return Buffer.concat([...parts, u32(Number(hashes.h64Raw(content) & 0xffffffffn))]);
}
