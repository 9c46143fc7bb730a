import { openFileSource, readUpTo } from '../../maxfile/compound/source.ts';
import { FormatError } from '../../maxfile/problem.ts';
import { takes, type Format } from '../format.ts';
import { standInProblem } from '../../maxfile/stand-in.ts';
import { TGA_EXTENSIONS } from './tga.ts';
import type { ImageHeader } from './types.ts';

const EXTENSIONS = 'png jpg jpeg jpe jfif tif tiff tx bmp dib dds exr fxr hdr pic rgbe psd psb';

/** Only the header is read. Null for a file whose bytes are in none of the formats. */
export const imageFormat: Format<'image', ImageHeader | null> = {
  kind: 'image',
  extensions: [...EXTENSIONS.split(' '), ...TGA_EXTENSIONS],
  async read({ path, name }) {
    const { readImageHeader } = await import('./read-header.ts');
    const source = openFileSource(path);
    try {
      const standIn = standInProblem(readUpTo(source, 0, 64));
      if (standIn) throw new FormatError(standIn.code, standIn.message);
      return readImageHeader(source, name);
    } finally {
      source.close();
    }
  },
};

export function isImageName(name: string): boolean {
  return takes(imageFormat, name);
}
