import type { ByteSource } from '../../maxfile/compound/types.ts';
import { extensionOf } from '../../text/extension.ts';
import { readBmp } from './bmp.ts';
import { readDds } from './dds.ts';
import { readExr } from './exr.ts';
import { readHdr } from './hdr.ts';
import { HeaderBytes, readWindow } from './header-bytes.ts';
import { readJpeg } from './jpeg.ts';
import { readPng } from './png.ts';
import { readPsd } from './psd.ts';
import { hasTgaFooter, readTga, TGA_EXTENSIONS } from './tga.ts';
import { readTiff } from './tiff.ts';
import type { ImageFormat, ImageHeader, ImageProperties } from './types.ts';

/** The largest that the API's Int can carry. */
const MAX_SIDE = 2 ** 31 - 1;

/** Each is matched against the file's first bytes, in hex. */
const MAGIC: [ImageFormat, RegExp][] = [
  ['PNG', /^89504e470d0a1a0a/],
  ['JPEG', /^ffd8ff/],
  ['TIFF', /^(49492[ab]00|4d4d002[ab])/],
  // "BM" alone begins other files too, so the header size that follows must be a small number.
  ['BMP', /^424d.{26}000000/],
  ['DDS', /^44445320/],
  ['EXR', /^762f3101/],
  ['HDR', /^233f(52414449414e4345|52474245)/],
  ['PSD', /^38425053/],
];

const READERS: Record<ImageFormat, (bytes: HeaderBytes) => ImageProperties> = {
  PNG: readPng,
  JPEG: readJpeg,
  TGA: readTga,
  TIFF: readTiff,
  BMP: readBmp,
  DDS: readDds,
  EXR: readExr,
  HDR: readHdr,
  PSD: readPsd,
};

/**
 * Reads no pixels. Null when the file is in none of the formats; the name counts only for TGA,
 * which has no magic number. A bad header throws a `FormatError`: `BAD_IMAGE_HEADER`, `TRUNCATED`
 * or `LIMIT_EXCEEDED`.
 */
export function readImageHeader(source: ByteSource, fileName: string): ImageHeader | null {
  const start = readWindow(source, 0);
  const hex = start.toString('hex', 0, 18);
  const format =
    MAGIC.find(([, magic]) => magic.test(hex))?.[0] ??
    (TGA_EXTENSIONS.includes(extensionOf(fileName)) || hasTgaFooter(source) ? 'TGA' : null);
  if (!format) return null;

  const bytes = new HeaderBytes(source, format, start);
  const image = READERS[format](bytes);
  if ([image.width, image.height ?? 1].some((side) => !(side >= 1 && side <= MAX_SIDE))) {
    throw bytes.damaged(`it gives a size of ${image.width} by ${image.height}`);
  }
  return { format, ...image };
}
