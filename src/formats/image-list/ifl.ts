import { FormatError } from '../../maxfile/problem.ts';
import { decodeText, type TextOptions } from '../../text/decode.ts';
import { unquote } from '../../text/unquote.ts';

export const MAX_IFL_BYTES = 16 * 1024 * 1024;
export const MAX_IFL_IMAGES = 100_000;

/** An image file list. */
export interface Ifl {
  images: { path: string; frames: number }[];
  /** A path has letters that were read in an assumed code page. */
  assumedCodePage: boolean;
}

export function parseIfl(bytes: Uint8Array, options?: TextOptions): Ifl {
  if (bytes.length > MAX_IFL_BYTES) {
    throw new FormatError('IFL_TOO_LARGE', `it is larger than ${MAX_IFL_BYTES} bytes`);
  }
  const { text, assumed } = decodeText(bytes, options);
  if (text.includes('\0')) throw new FormatError('IFL_UNREADABLE', 'it is not text');
  if (text.startsWith('version https://git-lfs')) {
    throw new FormatError('IFL_UNREADABLE', 'it is a Git LFS pointer; run "git lfs pull"');
  }
  const images: Ifl['images'] = [];
  for (const [line] of text.matchAll(/[^\n]+/g)) {
    const image = readLine(line.trim());
    if (image.path === '') continue;
    if (images.push(image) > MAX_IFL_IMAGES) {
      throw new FormatError('IFL_TOO_LARGE', `it lists more than ${MAX_IFL_IMAGES} images`);
    }
  }
  if (images.length === 0) throw new FormatError('IFL_UNREADABLE', 'it lists no image');
  return { images, assumedCodePage: assumed && images.some(({ path }) => /[^ -~]/.test(path)) };
}

export function readLine(line: string): { path: string; frames: number } {
  const comment = line.indexOf(';', line.startsWith('"') ? line.indexOf('"', 1) : 0);
  const entry = (comment < 0 ? line : line.slice(0, comment)).trimEnd();
  // An image's name ends in an extension, so a number at the end is never part of it.
  const count = /\s(\d+)$/.exec(entry);
  const path = unquote(entry.slice(0, count?.index)).trim();
  return { path, frames: count ? Number(count[1]) : 1 };
}
