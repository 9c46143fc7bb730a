import { readUpTo } from '../../maxfile/compound/source.ts';
import { FormatError } from '../../maxfile/problem.ts';
import { takes, type Format } from '../format.ts';
import { openSource } from '../open-source.ts';
import { standInProblem } from '../../maxfile/stand-in.ts';
import { TGA_EXTENSIONS } from './tga.ts';
import type { ImageHeader } from './types.ts';

const EXTENSIONS = 'png jpg jpeg jpe jfif tif tiff tx bmp dib dds exr fxr hdr pic rgbe psd psb';

/** Only the header is read. Null for a file whose bytes are in none of the formats. */
export const imageFormat: Format<'image', ImageHeader | null> = {
  kind: 'image',
  extensions: [...EXTENSIONS.split(' '), ...TGA_EXTENSIONS],
  async read(file) {
    const { readImageHeader } = await import('./read-header.ts');
    const source = openSource(file);
    try {
      const standIn = standInProblem(readUpTo(source, 0, 64));
      if (standIn) throw new FormatError(standIn.code, standIn.message);
      return readImageHeader(source, file.name);
    } finally {
      source.close();
    }
  },
};

export function isImageName(name: string): boolean {
  return takes(imageFormat, name);
}
