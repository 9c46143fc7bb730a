import type { HeaderBytes } from './header-bytes.ts';
import type { ImageProperties } from './types.ts';

const PALETTE = 3;
const ALPHA_BIT = 4;
const DEPTHS_BY_COLOUR_TYPE: Record<number, number[]> = {
  0: [1, 2, 4, 8, 16],
  2: [8, 16],
  3: [1, 2, 4, 8],
  4: [8, 16],
  6: [8, 16],
};

export function readPng(bytes: HeaderBytes): ImageProperties {
  const header = bytes.at(8, 18);
  if (header.toString('latin1', 4, 8) !== 'IHDR') throw bytes.damaged('it begins without IHDR');
  const depth = header.readUInt8(16);
  const colourType = header.readUInt8(17);
  if (!DEPTHS_BY_COLOUR_TYPE[colourType]?.includes(depth)) {
    throw bytes.damaged(`there is no colour type ${colourType} of ${depth} bits`);
  }
  return {
    width: header.readUInt32BE(8),
    height: header.readUInt32BE(12),
    bitDepth: colourType === PALETTE ? 8 : depth,
    hasAlpha: (colourType & ALPHA_BIT) !== 0 || hasTransparentColour(bytes),
    highDynamicRange: false,
  };
}

/** A tRNS chunk must come before the pixels. */
function hasTransparentColour(bytes: HeaderBytes): boolean {
  for (let position = 8; ;) {
    const chunk = bytes.at(position, 8);
    const type = chunk.toString('latin1', 4);
    if (type === 'tRNS') return true;
    if (type === 'IDAT' || type === 'IEND') return false;
    position += 12 + chunk.readUInt32BE(0);
  }
}
