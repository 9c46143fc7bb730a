import { openCompoundFile } from '../../maxfile/compound/open.ts';
import { decodeThumbnail, type Pixels } from '../../maxfile/thumbnail.ts';
import type { SourceFile } from '../format.ts';
import { encodePng } from '../image/encode-png.ts';
import { openSource } from '../open-source.ts';

const MAX_SIDE = 256;

/** A scene's thumbnail as a PNG; null where it has none. Throws where the file cannot be read. */
export function readThumbnail(path: string): Uint8Array | null {
  const pixels = pixelsOf({ path });
  return pixels && encodePng(pixels);
}

/** The same, small enough to store for every scene. */
export function smallThumbnail(file: Pick<SourceFile, 'path' | 'source'>): Uint8Array | null {
  const pixels = pixelsOf(file);
  return pixels && encodePng(shrunk(pixels));
}

function pixelsOf(file: Pick<SourceFile, 'path' | 'source'>): Pixels | null {
  const source = openSource(file);
  try {
    return decodeThumbnail(openCompoundFile(source));
  } finally {
    source.close();
  }
}

/** By a whole factor; each pixel is the mean of those that it replaces. */
function shrunk(from: Pixels): Pixels {
  const step = Math.ceil(Math.max(from.width, from.height) / MAX_SIDE);
  if (step === 1) return from;
  const [width, height] = [Math.ceil(from.width / step), Math.ceil(from.height / step)];
  const data = new Uint8Array(3 * width * height);
  const pixels = from.data;
  for (let top = 0, to = 0; top < from.height; top += step) {
    const bottom = Math.min(top + step, from.height);
    for (let left = 0; left < from.width; left += step) {
      const across = Math.min(step, from.width - left);
      let red = 0;
      let green = 0;
      let blue = 0;
      for (let y = top; y < bottom; y++) {
        for (let at = 3 * (y * from.width + left), end = at + 3 * across; at < end;) {
          red += pixels[at++] ?? 0;
          green += pixels[at++] ?? 0;
          blue += pixels[at++] ?? 0;
        }
      }
      const count = across * (bottom - top);
      data[to++] = red / count;
      data[to++] = green / count;
      data[to++] = blue / count;
    }
  }
  return { width, height, data };
}
