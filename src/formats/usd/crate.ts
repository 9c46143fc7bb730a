import { FormatError } from '../../maxfile/problem.ts';
import { overLimit } from '../documents/findings.ts';
import { inflateLz4 } from './lz4.ts';

export const CRATE_MAGIC = 'PXR-USDC';

const MAX_TOKENS_MIB = 64;
const MAX_SECTIONS = 64;
const SECTION_BYTES = 32;

/** Gives exactly these bytes, or throws. */
export type ReadBytes = (position: number, length: number) => Buffer;

/** All strings of a binary layer, asset paths among them, each ended by a NUL. */
export function crateTokens(read: ReadBytes): Buffer {
  const number = (position: number) => Number(read(position, 8).readBigUInt64LE());
  const size = (position: number) => {
    if (number(position) > MAX_TOKENS_MIB * 2 ** 20)
      throw overLimit(`${MAX_TOKENS_MIB} MiB of strings`);
    return number(position);
  };
  const contents = number(16);
  for (let index = 0; index < Math.min(number(contents), MAX_SECTIONS); index++) {
    const section = contents + 8 + index * SECTION_BYTES;
    if (read(section, 7).toString('latin1') !== 'TOKENS\0') continue;
    // After the number of tokens.
    const start = number(section + 16) + 8;
    const [major, minor = 0] = read(8, 2);
    if (major === 0 && minor < 4) return read(start + 8, size(start));
    const packed = read(start + 16, size(start + 8));
    // The first byte counts further blocks, which only gigabytes of strings need.
    const tokens = packed[0] === 0 ? inflateLz4(packed.subarray(1), size(start)) : null;
    if (tokens) return tokens;
  }
  throw damaged('its table of strings cannot be read');
}

export function damaged(cause: string): FormatError {
  return new FormatError('DOCUMENT_DAMAGED', `The USD file is damaged: ${cause}.`);
}
