import type { HeaderBytes } from './header-bytes.ts';
import type { ImageProperties } from './types.ts';

const TAG = {
  width: 256,
  height: 257,
  bitsPerSample: 258,
  photometric: 262,
  samplesPerPixel: 277,
  extraSamples: 338,
  sampleFormat: 339,
};
const BIG_TIFF = 43;
const [PALETTE, LOG_L, LOG_LUV] = [3, 32844, 32845];
const FLOAT = 3;
const ALPHA_KINDS = [1, 2];
/** BYTE, SHORT, LONG, their signed forms, and LONG8. */
const INTEGER_BYTES: Record<number, number> = { 1: 1, 3: 2, 4: 4, 6: 1, 8: 2, 9: 4, 16: 8 };
const MAX_SAMPLES = 1024;

/** Describes the first image, which in a mip-mapped texture is the largest. */
export function readTiff(bytes: HeaderBytes): ImageProperties {
  const field = readDirectory(bytes);
  const [width] = field(TAG.width);
  const [height] = field(TAG.height);
  if (width === undefined || height === undefined) throw bytes.damaged('it gives no size');
  const [photometric] = field(TAG.photometric);
  const [samples = 1] = field(TAG.samplesPerPixel);
  const [bits = 1] = field(TAG.bitsPerSample);
  if (bits < 1 || bits > 128) throw bytes.damaged(`it has samples of ${bits} bits`);
  const isLog = photometric === LOG_L || photometric === LOG_LUV;
  return {
    width,
    height,
    // The entries of a TIFF palette always have 16 bits, and LogLuv expands to floats.
    bitDepth: photometric === PALETTE ? 16 : isLog ? 32 : bits,
    hasAlpha: hasAlpha(field(TAG.extraSamples), samples, photometric),
    highDynamicRange: isLog || field(TAG.sampleFormat).includes(FLOAT),
  };
}

/** A sample beyond the colours that is not declared as alpha may still be used as one. */
function hasAlpha(extra: number[], samples: number, photometric = 0): boolean | null {
  if (extra.some((kind) => ALPHA_KINDS.includes(kind))) return true;
  const isGreyOrPalette = [0, 1, PALETTE, LOG_L].includes(photometric);
  const colours = isGreyOrPalette ? 1 : photometric === 5 ? 4 : 3;
  return extra.length > 0 || samples > colours ? null : false;
}

/** Returns a look-up of a tag's integers, which are none when the tag is absent. */
function readDirectory(bytes: HeaderBytes): (tag: number) => number[] {
  const header = bytes.at(0, 4);
  const isLittleEndian = header[0] === 0x49;
  const integer = (from: Buffer, at: number, size: number): number => {
    if (size < 8) return isLittleEndian ? from.readUIntLE(at, size) : from.readUIntBE(at, size);
    return Number(isLittleEndian ? from.readBigUInt64LE(at) : from.readBigUInt64BE(at));
  };
  const isBig = integer(header, 2, 2) === BIG_TIFF;
  const [word, countSize, entrySize] = isBig ? [8, 8, 20] : [4, 2, 12];

  const start = integer(bytes.at(word, word), 0, word);
  const count = integer(bytes.at(start, countSize), 0, countSize);
  const entries = bytes.at(start + countSize, count * entrySize);

  return (tag) => {
    let at = 0;
    while (at < entries.length && integer(entries, at, 2) !== tag) at += entrySize;
    if (at === entries.length) return [];
    const size = INTEGER_BYTES[integer(entries, at + 2, 2)];
    const length = integer(entries, at + 4, word);
    if (!size || length > MAX_SAMPLES)
      throw bytes.damaged(`tag ${tag} is no short list of integers`);
    const inline = entries.subarray(at + 4 + word);
    const values =
      size * length <= word ? inline : bytes.at(integer(inline, 0, word), size * length);
    return Array.from({ length }, (_, index) => integer(values, index * size, size));
  };
}
