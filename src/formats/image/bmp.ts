import { type HeaderBytes, widestMask } from './header-bytes.ts';
import type { ImageProperties, PixelFormat } from './types.ts';

const INFO = 14;
const MASKS = INFO + 40;
const CORE_HEADER = 12;
const OS2_HEADERS = [16, 64];
const WINDOWS_HEADERS = [40, 52, 56, 108, 124];
const [BIT_FIELDS, EMBEDDED_JPEG, EMBEDDED_PNG, ALPHA_BIT_FIELDS] = [3, 4, 5, 6];

export function readBmp(bytes: HeaderBytes): ImageProperties {
  const size = bytes.at(INFO, 4).readUInt32LE(0);
  if (![CORE_HEADER, ...OS2_HEADERS, ...WINDOWS_HEADERS].includes(size)) {
    throw bytes.damaged(`no version of it is ${size} bytes long`);
  }
  const info = bytes.at(INFO, size);
  const isCore = size === CORE_HEADER;
  const bits = info.readUInt16LE(isCore ? 10 : 14);
  // OS/2 gives the compression numbers other meanings, none of which changes the channels.
  const compression = WINDOWS_HEADERS.includes(size) ? info.readUInt32LE(16) : 0;
  return {
    width: isCore ? info.readUInt16LE(4) : info.readInt32LE(4),
    // A negative height means that the top row comes first.
    height: isCore ? info.readUInt16LE(6) : Math.abs(info.readInt32LE(8)),
    ...channels(bytes, size, bits, compression),
    highDynamicRange: false,
  };
}

function channels(
  bytes: HeaderBytes,
  headerSize: number,
  bits: number,
  compression: number,
): Omit<PixelFormat, 'highDynamicRange'> {
  if (compression === EMBEDDED_JPEG || compression === EMBEDDED_PNG) {
    return { bitDepth: null, hasAlpha: null };
  }
  if (compression === BIT_FIELDS || compression === ALPHA_BIT_FIELDS) {
    const mask = (channel: number) => bytes.at(MASKS + 4 * channel, 4).readUInt32LE(0);
    const hasAlphaMask = headerSize >= 56 || compression === ALPHA_BIT_FIELDS;
    return { bitDepth: widestMask([0, 1, 2].map(mask)), hasAlpha: hasAlphaMask && mask(3) !== 0 };
  }
  if ([1, 2, 4, 8, 24].includes(bits)) return { bitDepth: 8, hasAlpha: false };
  if (bits === 16) return { bitDepth: 5, hasAlpha: false };
  // The fourth channel is unused by the specification, and holds alpha in practice.
  if (bits === 32 || bits === 64) return { bitDepth: bits / 4, hasAlpha: null };
  throw bytes.damaged(`it has pixels of ${bits} bits`);
}
