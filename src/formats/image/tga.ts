import type { ByteSource } from '../../maxfile/compound/types.ts';
import { type HeaderBytes, readWindow } from './header-bytes.ts';
import type { ImageProperties } from './types.ts';

const FOOTER = 'TRUEVISION-XFILE.\0';
const RUN_LENGTH_BIT = 8;
const [MAPPED, TRUE_COLOUR, GREY] = [1, 2, 3];

/** Only version 2 files have one. */
export function hasTgaFooter(source: ByteSource): boolean {
  const position = source.size - FOOTER.length;
  return position > 0 && readWindow(source, position).toString('latin1') === FOOTER;
}

export function readTga(bytes: HeaderBytes): ImageProperties {
  const header = bytes.at(0, 18);
  const kind = header.readUInt8(2) & ~RUN_LENGTH_BIT;
  if (header.readUInt8(1) > 1 || ![MAPPED, TRUE_COLOUR, GREY].includes(kind)) {
    throw bytes.damaged('it is of no known image type');
  }
  const bits = header.readUInt8(kind === MAPPED ? 7 : 16);
  const declaresAlpha = (header.readUInt8(17) & 0x0f) > 0;
  const channels = kind === GREY ? grey(bits, declaresAlpha) : colour(bits, declaresAlpha);
  if (!channels) throw bytes.damaged(`it has pixels of ${bits} bits`);
  return {
    width: header.readUInt16LE(12),
    height: header.readUInt16LE(14),
    ...channels,
    highDynamicRange: false,
  };
}

function grey(bits: number, declaresAlpha: boolean) {
  if (bits === 16 && declaresAlpha) return { bitDepth: 8, hasAlpha: true };
  return [1, 8, 16].includes(bits) ? { bitDepth: bits, hasAlpha: false } : null;
}

function colour(bits: number, declaresAlpha: boolean) {
  if (bits === 15 || bits === 16) return { bitDepth: 5, hasAlpha: bits === 16 && declaresAlpha };
  if (bits === 24) return { bitDepth: 8, hasAlpha: false };
  // Some programs fill the fourth byte with alpha without declaring it.
  return bits === 32 ? { bitDepth: 8, hasAlpha: declaresAlpha || null } : null;
}

export const TGA_EXTENSIONS = ['tga', 'vda', 'icb', 'vst'];
