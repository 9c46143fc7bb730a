import { openCompoundFile } from '../../maxfile/compound/open.ts';
import { decodeThumbnail, type Pixels } from '../../maxfile/thumbnail.ts';
import type { SourceFile } from '../format.ts';
import { encodePalettePng, encodePng } from '../image/encode-png.ts';
import { withPalette } from '../image/palette.ts';
import { openSource } from '../open-source.ts';

const MAX_SIDE = 256;

/** A scene's thumbnail as a PNG; null where it has none. Throws where the file cannot be read. */
export function readThumbnail(path: string): Uint8Array | null {
  const pixels = pixelsOf({ path });
  return pixels && encodePng(pixels);
}

/** The same, small enough to store for every scene: fewer pixels, and a palette. */
export function smallThumbnail(file: Pick<SourceFile, 'path' | 'source'>): Uint8Array | null {
  const pixels = pixelsOf(file, MAX_SIDE);
  return pixels && encodePalettePng(withPalette(pixels));
}

function pixelsOf(file: Pick<SourceFile, 'path' | 'source'>, maxSide?: number): Pixels | null {
  const source = openSource(file);
  try {
    return decodeThumbnail(openCompoundFile(source), maxSide);
  } finally {
    source.close();
  }
}
